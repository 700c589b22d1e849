import { mkdirSync } from "node:fs";
import type { LaunchOptions, Page } from "puppeteer-core";
import { afterAll, beforeAll } from "vitest";
import type { BrowserKind } from "../../src/companion/cli/browser/find.ts";
import { ensureBrowser } from "../../src/companion/cli/browser/install.ts";
import { type LaunchSettings, launchWithExtension } from "../../src/companion/cli/browser/launch.ts";
import { importBackup, openPanel } from "../../src/companion/cli/browser/panel.ts";
import { packagePath } from "../../src/companion/cli/package-root.ts";
import { startNetwork } from "./browser-network.ts";

export { buildBackup } from "./backup.ts";
export { BROWSERS, EVERY_CASE, ONE_BROWSER } from "./browser-kinds.ts";

const WAIT_MS = 45_000;

/** Firefox would start a spare process after each tab that a test opens. */
const FEWER_PROCESSES = { "dom.ipc.processPrelaunch.enabled": false, "browser.newtab.preload": false };

export interface SessionOptions {
  /** Serves `https://<host>` and `wss://<host>` from the plain HTTP server on that port of 127.0.0.1. */
  hosts?: Record<string, number>;
  /** Further options for Puppeteer, such as `args` or `extraPrefsFirefox`. */
  launch?: LaunchOptions;
  asUser?: LaunchSettings["asUser"];
}

export type Session = Awaited<ReturnType<typeof startSession>>;

/** A headless browser with a fresh profile and the extension from dist/. It reaches only loopback. */
export async function startSession(
  kind: BrowserKind,
  { hosts = {}, launch = {}, asUser }: SessionOptions = {},
) {
  const network = await startNetwork();
  for (const [host, port] of Object.entries(hosts)) network.mapHost(host, port);
  const trust: LaunchOptions =
    kind === "chrome"
      ? { args: [`--ignore-certificate-errors-spki-list=${network.keyHash}`, ...(launch.args ?? [])] }
      : { acceptInsecureCerts: true, extraPrefsFirefox: { ...FEWER_PROCESSES, ...launch.extraPrefsFirefox } };
  const launched = await launchWithExtension(await ensureBrowser([kind]), {
    headless: true,
    proxyPort: network.port,
    extra: { ...launch, ...trust },
    asUser,
  });

  return {
    ...launched,
    mapHost: network.mapHost,
    refusedHosts: network.refused,

    async newPage(url?: string) {
      const page = await launched.browser.newPage();
      page.setDefaultTimeout(WAIT_MS);
      if (url) await page.goto(url);
      return page;
    },

    /** `route` is what follows the `#`, such as `/settings`. */
    async openPanel(route?: string) {
      const page = await openPanel(launched, route);
      page.setDefaultTimeout(WAIT_MS);
      return page;
    },

    importBackup: (backup: object) => importBackup(launched, JSON.stringify(backup)),

    /** Writes test-results/<name>-<browser>.png. */
    async screenshot(page: Page, name: string) {
      mkdirSync(packagePath("test-results"), { recursive: true });
      await page.screenshot({ path: `${packagePath("test-results", name)}-${kind}.png` });
    },

    async close() {
      await launched.close();
      network.close();
    },
  };
}

/** One session for the enclosing `describe`. Its members are there once the hooks and tests run. */
export function useSession(kind: BrowserKind, options?: SessionOptions): Session {
  const session = {} as Session;
  beforeAll(async () => {
    Object.assign(session, await startSession(kind, options));
  });
  afterAll(() => session.close?.());
  return session;
}
