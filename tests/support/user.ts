import { expect, onTestFinished, vi } from "vitest";
import type { BrowserKind } from "../../src/companion/cli/browser/find.ts";
import { type Session, type SessionOptions, startSession } from "./browser.ts";
import { runCli } from "./cli.ts";
import type { Home } from "./home.ts";
import { drivePanel } from "./panel.ts";

const MAC = "Library/Application Support";
const isMac = process.platform === "darwin";

/** Chromium looks for hosts in its profile, so that is where a user's would be. */
const PROFILES = { chrome: isMac ? `${MAC}/Chromium` : ".config/chromium", firefox: "firefox-profile" };

export async function setUp(home: Home, command: string, ...flags: string[]) {
  for (const profile of Object.values(PROFILES)) home.write(`${profile}/.keep`, "");
  const result = await runCli([command, ...flags], { env: home.env, cwd: home.path });
  expect(result).toMatchObject({ code: 0, stderr: "" });
  return result.stdout;
}

/** The browser as a user has it: in their home, with their profile, and the extension loaded from its folder. */
export async function startAsUser(home: Home, kind: BrowserKind, options: SessionOptions = {}) {
  const session = await startSession(kind, {
    ...options,
    launch: { ...options.launch, env: { ...process.env, ...home.env } },
    asUser: {
      profile: home.at(PROFILES[kind]),
      extension: home.at(isMac ? MAC : ".local/share", "chat-plus/extension", kind),
    },
  });
  let closed: Promise<void> | undefined;
  const close = () => {
    closed ??= session.close();
    return closed;
  };
  onTestFinished(close);
  return { ...session, close };
}

/** The tab that shows an address. Firefox's driver does not always know a tab's URL, so each is asked. */
export function findTab({ browser }: Session, address: string) {
  return vi.waitUntil(
    async () => {
      for (const page of await browser.pages()) {
        const href = await page.evaluate(() => location.href).catch(() => "");
        if (href.includes(address)) return page;
      }
    },
    { timeout: 60_000, interval: 100 },
  );
}

export async function findWelcome(session: Session) {
  return drivePanel(await findTab(session, "/welcome.html"));
}
