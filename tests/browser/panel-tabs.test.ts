import type { KeyInput } from "puppeteer-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { buildBackup, ONE_BROWSER, useSession } from "../support/browser.ts";
import { openChat, playgroundAdapter } from "../support/chat.ts";
import { type RunningServer, startEverythingServer } from "../support/mcp-servers.ts";
import { openSidePanel, type PanelDriver } from "../support/panel.ts";

/**
 * Presses Tab or Shift+Tab until the focus is on or in `testId`, then the given keys.
 * Going round would lead into Firefox's toolbar, where a driver's keys do not follow.
 */
async function tabTo({ page, find }: PanelDriver, testId: string, ...keys: KeyInput[]) {
  await find(testId);
  const locate = () =>
    page.evaluate((selector) => {
      const focused = document.activeElement!;
      if (focused.closest(selector)) return "here";
      const position = focused.compareDocumentPosition(document.querySelector(selector)!);
      return position & Node.DOCUMENT_POSITION_PRECEDING ? "before" : "after";
    }, `[data-testid="${testId}"]`);
  for (let presses = 0, place = await locate(); place !== "here"; presses++, place = await locate()) {
    expect(presses, `presses of Tab towards ${testId}`).toBeLessThan(60);
    if (place === "before") await page.keyboard.down("Shift");
    await page.keyboard.press("Tab");
    if (place === "before") await page.keyboard.up("Shift");
  }
  for (const key of keys) await page.keyboard.press(key);
}

describe.each(ONE_BROWSER)("choices for a tab, in %s", (kind) => {
  const session = useSession(kind);
  let server: RunningServer;
  beforeAll(async () => {
    server = await startEverythingServer();
    const sites = { "127.0.0.1": { script: playgroundAdapter, tools: { demo: ["echo", "get-sum"] } } };
    await session.importBackup(buildBackup({ sites, servers: [{ name: "demo", url: server.url }] }));
  });
  afterAll(() => server.stop());

  test("stay in that tab until they are made the site's default", async () => {
    const other = await openChat(session, { tools: 2 });
    const chat = await openChat(session, { tools: 2 });
    const panel = await openSidePanel(session);
    await panel.click("pick-server button");
    await panel.click("pick-tool=echo");
    await chat.waitForPill({ tools: 1 });

    await other.page.bringToFront();
    await panel.go("orchestration");
    await panel.find("follows-site");
    await panel.sees("pick-server", "2 of");
    expect(await other.pill()).toMatchObject({ tools: 2 });

    await chat.page.bringToFront();
    await panel.go("orchestration");
    await panel.click("make-default");
    await other.waitForPill({ tools: 1 });

    await panel.go("settings");
    await panel.click("global-switch");
    await panel.go("orchestration");
    await panel.sees("injection-size", "Nothing is added");
    await panel.click("switch-on");
    await chat.waitForPill({ tools: 1 });
  });

  test("are made by keyboard alone: a preset, its copy, fill only and a number that is refused", async () => {
    const chat = await openChat(session);
    const panel = await openSidePanel(session);
    const { keyboard } = panel.page;
    // In a new tab, Firefox leaves the focus in the address bar.
    await panel.page.mouse.click(1, 1);
    await tabTo(panel, "nav-presets", "Enter");
    await tabTo(panel, "preset-new", "Enter");
    await tabTo(panel, "preset-content");
    await keyboard.type("Rhyme.");
    await keyboard.press("Escape");
    await tabTo(panel, "confirm-cancel", "Enter");
    await tabTo(panel, "preset-save", "Enter");
    await panel.has("preset-name", "ariaInvalid", "true");
    await tabTo(panel, "preset-name", "P", "o", "e", "t", "Enter");
    await panel.lacks("preset-save");
    await tabTo(panel, "preset-duplicate", "Enter");
    await panel.has("preset", "data-name", "Poet", "Poet (copy)");
    await tabTo(panel, "preset-delete", "Enter");
    await tabTo(panel, "confirm", "Enter");
    await panel.has("preset", "data-name", "Poet (copy)");

    await tabTo(panel, "nav-orchestration", "Enter");
    await tabTo(panel, "tab-preset", "ArrowDown");
    await tabTo(panel, "loop-stepLimit", "0", "Enter");
    await panel.sees("view-orchestration", "Enter a whole number from 1 to 10000.");
    await panel.has("loop-stepLimit", "value", "0");
    await keyboard.press("7");
    await tabTo(panel, "send-mode-auto", "ArrowRight");
    await tabTo(panel, "injection-open", "Enter");
    await panel.sees("injection-text", "Rhyme.");
    await keyboard.press("Escape");
    await expect
      .poll(() => panel.page.evaluate(() => (document.activeElement as any).dataset.testid))
      .toBe("injection-open");

    await panel.go("settings");
    const { loop } = JSON.parse(await panel.download("export-backup")).settings;
    expect(loop).toMatchObject({ autoSend: false, stepLimit: 7 });
    await chat.page.bringToFront();
    await chat.send("Hello");
    expect((await chat.waitForAnswers(1))[0]).toContain("Rhyme.");
  });
});
