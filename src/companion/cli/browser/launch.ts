import { randomUUID } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import puppeteer, { type Browser, type LaunchOptions, type Page } from "puppeteer-core";
import * as z from "zod";
import { packagePath } from "../package-root.ts";
import type { BrowserKind, FoundBrowser } from "./find.ts";

export interface LaunchSettings {
  headless: boolean;
  /** All traffic but loopback's goes to a proxy on this port of 127.0.0.1. */
  proxyPort?: number;
  /** Further options for Puppeteer. Its `args` and `extraPrefsFirefox` are added to ours. */
  extra?: LaunchOptions;
  /** A profile that lasts, and an installed copy of the extension. It gets the welcome page and the companion. */
  asUser?: { profile: string; extension: string };
}

export interface ExtensionBrowser {
  kind: BrowserKind;
  browser: Browser;
  /** `chrome-extension://<id>` or `moz-extension://<uuid>`. */
  extensionOrigin: string;
  /** Ends the browser and removes a throw-away profile. */
  close(): Promise<void>;
}

const firefoxManifest = z.object({
  browser_specific_settings: z.object({ gecko: z.object({ id: z.string() }) }),
});

const LASTING_UUID = "0c4a7b1e-5d2f-4e6a-9b3c-8f1d2e3a4b5c";
const WELCOME_MS = 60_000;

/** The page opens by itself after an install, and would take the focus at some later moment. */
async function closeWelcome(browser: Browser, earlier: Page[]): Promise<void> {
  for (const deadline = Date.now() + WELCOME_MS; Date.now() < deadline; await sleep(50)) {
    const welcome = (await browser.pages()).find((page) => !earlier.includes(page));
    if (welcome) return welcome.close();
  }
}

/** Starts the browser on a throw-away profile, with the built extension. */
export async function launchWithExtension(
  { kind, path }: FoundBrowser,
  settings: LaunchSettings,
): Promise<ExtensionBrowser> {
  const { asUser, extra } = settings;
  const extension = asUser?.extension ?? packagePath("dist", kind);
  if (!existsSync(join(extension, "manifest.json"))) {
    throw new Error(`The extension is not built in ${extension}. Run: npm run build:${kind}`);
  }
  // Firefox files an extension's storage under this, so a profile that lasts needs the same one each time.
  const uuid = asUser ? LASTING_UUID : randomUUID();
  const options = kind === "chrome" ? chromeOptions(settings) : firefoxOptions(settings, extension, uuid);
  // Puppeteer leaves a profile of its own behind when the user quits the browser.
  const profile = asUser?.profile ?? (await mkdtemp(join(tmpdir(), "chat-plus-profile-")));
  const removeProfile = async (): Promise<void> => {
    if (!asUser) await rm(profile, { recursive: true, force: true, maxRetries: 10 });
  };
  const browser = await puppeteer
    .launch({
      executablePath: path,
      userDataDir: profile,
      headless: settings.headless,
      defaultViewport: settings.headless ? { width: 1200, height: 800 } : null,
      timeout: 120_000,
      ...extra,
      ...options,
      // Firefox, and any browser on Windows, finds the companion whatever its profile.
      env: { ...(options.env ?? extra?.env ?? process.env), ...(!asUser && { CHAT_PLUS_NO_COMPANION: "1" }) },
    })
    .catch(async (cause: Error) => {
      await removeProfile();
      throw new Error(`${path} did not start: ${cause.message}`, { cause });
    });
  const close = (): Promise<void> => browser.close().finally(removeProfile);
  try {
    const earlier = await browser.pages();
    const id = await browser.installExtension(extension);
    if (!asUser) await closeWelcome(browser, earlier);
    const extensionOrigin = kind === "chrome" ? `chrome-extension://${id}` : `moz-extension://${uuid}`;
    return { kind, browser, extensionOrigin, close };
  } catch (cause) {
    await close();
    const reason = (cause as Error).message;
    throw new Error(`${path} did not load the extension, and may need an update: ${reason}`, { cause });
  }
}

function chromeOptions({ headless, proxyPort, extra }: LaunchSettings): LaunchOptions {
  return {
    browser: "chrome",
    // Chrome loads an unpacked extension only for a driver on a pipe.
    pipe: true,
    enableExtensions: true,
    // Hidden tabs should be as slow as they are in everyday use.
    ignoreDefaultArgs: ["--disable-background-timer-throttling"],
    args: [
      "--disable-component-update",
      "--component-updater=url-source=about:blank",
      "--disable-features=NetworkTimeServiceQuerying,AutofillServerCommunication",
      // With no window, the pages that Chrome preloads for its own toolbar only cost time.
      ...(headless ? ["--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI"] : []),
      "--no-default-browser-check",
      "--window-size=1280,900",
      ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
      ...(proxyPort ? [`--proxy-server=127.0.0.1:${proxyPort}`] : []),
      ...(extra?.args ?? []),
    ],
  };
}

function firefoxOptions(
  { proxyPort, extra }: LaunchSettings,
  extension: string,
  uuid: string,
): LaunchOptions {
  const manifest = firefoxManifest.parse(JSON.parse(readFileSync(join(extension, "manifest.json"), "utf8")));
  const proxy = {
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": proxyPort,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": proxyPort,
    "network.proxy.failover_direct": false,
    "network.proxy.allow_bypass": false,
    "network.trr.mode": 5,
  };
  return {
    browser: "firefox",
    // Without this flag, and an address fixed beforehand, a driver cannot open the extension's pages.
    args: ["--remote-allow-system-access", ...(extra?.args ?? [])],
    // Release builds obey `services.settings.server` only with this variable.
    env: { ...(extra?.env ?? process.env), MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" },
    extraPrefsFirefox: {
      "services.settings.server": "data:,#remote-settings-dummy/v1",
      "extensions.webextensions.uuids": JSON.stringify({
        [manifest.browser_specific_settings.gecko.id]: uuid,
      }),
      "network.captive-portal-service.enabled": false,
      "network.connectivity-service.enabled": false,
      "dom.push.connection.enabled": false,
      ...(proxyPort ? proxy : {}),
      ...extra?.extraPrefsFirefox,
    },
  };
}
