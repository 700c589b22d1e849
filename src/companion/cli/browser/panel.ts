import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "puppeteer-core";
import type { ExtensionBrowser } from "./launch.ts";

const PATIENCE_MS = 90_000;

/** Opens the side panel's page in a tab. `route` is what follows the `#`, such as `/settings`. */
export async function openPanel({ browser, extensionOrigin }: ExtensionBrowser, route = "/"): Promise<Page> {
  const page = await browser.newPage();
  const url = `${extensionOrigin}/sidepanel.html#${route}`;
  // Firefox never reports that an extension's page has loaded, so the page itself is asked.
  page.goto(url, { timeout: PATIENCE_MS }).catch(() => {});
  const isLoaded = (): boolean =>
    location.pathname === "/sidepanel.html" && document.readyState === "complete";
  const deadline = Date.now() + PATIENCE_MS;
  while (!(await page.evaluate(isLoaded).catch(() => false))) {
    if (page.isClosed() || Date.now() > deadline) throw new Error(`The side panel did not open at ${url}.`);
    await sleep(50);
  }
  return page;
}

/** Imports a backup's text as a user does, and returns once the tools of its servers are discovered. */
export async function importBackup(session: ExtensionBrowser, backup: string): Promise<void> {
  const page = await openPanel(session, "/settings");
  // The file may hold tokens, and mkdtemp makes a folder that only this user can read.
  const folder = await mkdtemp(join(tmpdir(), "chat-plus-backup-"));
  try {
    const file = join(folder, "backup.json");
    await writeFile(file, backup);
    page.setDefaultTimeout(PATIENCE_MS);
    const input = await page.waitForSelector('input[data-testid="import-file"]');
    await input?.uploadFile(file);
    await page.locator('[data-testid="import-confirm"]').click();
    await page.waitForSelector('[data-testid="import-done"]');
  } catch (cause) {
    // biome-ignore lint/performance/useDomNodeTextContent: the error quotes what a person would see.
    const shown = await page.evaluate(() => document.body.innerText);
    throw new Error(`The backup was not imported: ${(cause as Error).message}\nThe panel shows:\n${shown}`, {
      cause,
    });
  } finally {
    await rm(folder, { recursive: true, force: true });
    await page.close();
  }
}
