import type { Browser, Page } from "puppeteer-core";
import { ensureBrowser } from "../src/companion/cli/browser/install.ts";
import { launchWithExtension } from "../src/companion/cli/browser/launch.ts";
import { importBackup } from "../src/companion/cli/browser/panel.ts";
import { writeBackup } from "../src/core/settings/backup/format.ts";
import {
  DEFAULT_SELECTION,
  DEFAULT_SERVER,
  DEFAULT_SETTINGS,
  DEFAULT_SITE,
} from "../src/core/settings/defaults.ts";
import type { Plan, Site } from "./site.ts";

/** One browser: without the extension, or with it and one adapter script. */
export interface Subject {
  browser: Browser;
  open(query: string): Promise<Page>;
  /** Sends one message, and waits until the model has answered without a block. */
  converse(page: Page, plan: Plan): Promise<void>;
}

export async function startSubject(site: Site, script: string | null, maySleep = false): Promise<Subject> {
  const session = await launchWithExtension(await ensureBrowser(["chrome"]), {
    headless: true,
    proxyPort: Number(new URL(site.origin).port),
    // A driver that follows every request would slow the floor down.
    extra: {
      protocolTimeout: 300_000,
      networkEnabled: false,
      // Chrome never stops a service worker that has a debugger on it.
      targetFilter: (target) => !maySleep || target.type() !== "service_worker",
    },
  });
  const { browser } = session;
  if (script === null) {
    await browser.uninstallExtension(new URL(session.extensionOrigin).host);
  } else {
    const settings = {
      ...DEFAULT_SETTINGS,
      loop: { ...DEFAULT_SETTINGS.loop, delaySeconds: 0, stepLimit: 10_000 },
      servers: [{ ...DEFAULT_SERVER, id: "bench", name: "bench", alias: "bench", url: `${site.origin}/mcp` }],
      sites: { "127.0.0.1": { ...DEFAULT_SITE, script, defaults: { ...DEFAULT_SELECTION, active: true } } },
    };
    await importBackup(session, writeBackup(settings, true));
  }

  return {
    browser,
    async open(query): Promise<Page> {
      const page = await browser.newPage();
      await page.goto(`${site.origin}/?${query}${script === null ? "&floor" : ""}`);
      if (script !== null) await page.waitForSelector('chat-plus-pill[data-tools="1"]');
      return page;
    },
    async converse(page, plan): Promise<void> {
      site.plan = { ...plan };
      site.latencies = [];
      await page.evaluate(`new Promise((resolve) => {
        window.finished = resolve;
        document.querySelector("textarea").value = "Hello";
        document.querySelector("button").click();
      })`);
    },
  };
}
