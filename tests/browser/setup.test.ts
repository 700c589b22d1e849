import type { Page } from "puppeteer-core";
import { describe, expect, onTestFinished, test } from "vitest";
import { stopBackground, UNDEBUGGED } from "../support/background.ts";
import { BROWSERS } from "../support/browser.ts";
import { block, driveChat } from "../support/chat.ts";
import { makeHome } from "../support/home.ts";
import { drivePanel } from "../support/panel.ts";
import { STAND_INS } from "../support/stand-in/catalogue.ts";
import { startStandIn } from "../support/stand-in/server.ts";
import { findTab, findWelcome, setUp, startAsUser } from "../support/user.ts";

const { standIn } = STAND_INS.find(({ site }) => site.id === "deepseek")!;
const READ = [block('return await tools.workspace.read({ path: "note.txt" });'), "Found it."];

// On Windows the setup would write to the real registry.
describe.runIf(process.platform !== "win32").each(BROWSERS)("one command, in %s", (kind) => {
  test("leads from a fresh home to a file read in two clicks, and to another after a restart with none", {
    timeout: 300_000,
  }, async () => {
    const home = makeHome({ "notes/note.txt": "The key is under the mat." });
    onTestFinished(home.remove);
    const site = await startStandIn(standIn, [...READ, ...READ, ...READ], "");
    onTestFinished(site.close);
    const hosts = Object.fromEntries([...site.hosts].map((host) => [host, site.port]));
    const start = () => startAsUser(home, kind, { hosts, ...(kind === "chrome" && UNDEBUGGED) });

    async function askForNote(page: Page, expected: string) {
      await page.bringToFront();
      const earlier = site.received.length;
      await expect.poll(async () => (await driveChat(page).pill())?.tools).toBeGreaterThan(0);
      await page.waitForSelector("[data-showing]");
      await page.focus('[data-slot="editor"]');
      await page.keyboard.type("Read my note");
      await page.waitForSelector('[data-showing="send"]');
      await page.click('[data-slot="button"] > *');
      await expect.poll(() => site.received[earlier + 1]).toContain(expected);
      await expect
        .poll(() => page.$$eval('[data-slot="messages"]', ([list]) => list!.textContent))
        .toContain("Found it.");
      await driveChat(page).waitForPill({ phase: "idle" });
    }

    // The one command, and loading the extension.
    expect(await setUp(home, "setup", "--workspace", "notes")).toContain(home.at("notes"));
    let session = await start();
    const welcome = await findWelcome(session);
    await welcome.has("server=workspace", "data-state", "connected");
    await session.screenshot(welcome.page, "welcome");

    // The first click opens the site, and the second is its Send.
    await welcome.click(`site-link=${standIn.host}`);
    const chat = await findTab(session, standIn.host);
    await askForNote(chat, "The key is under the mat.");
    await welcome.find("welcome-done");

    const running = home.gateways();
    expect(running).toHaveLength(1);
    if (kind === "chrome") {
      await welcome.page.close();
      await stopBackground(session);
      await askForNote(chat, "The key is under the mat.");
      expect(home.gateways()).toEqual(running);
    } else {
      // No page may open Firefox's sidebar, so the pill opens the panel as a tab.
      await driveChat(chat).clickInPill("pill");
      await driveChat(chat).clickInPill("open-panel");
      await drivePanel(await findTab(session, "/sidepanel.html")).has("this-tab", "data-host", standIn.host);
    }
    await session.close();
    await expect.poll(home.processes).toEqual([]);

    home.write("notes/note.txt", "The key has moved.");
    session = await start();
    // A driver has to load the extension anew, and a page that is quicker gets none of its scripts.
    const later = await session.newPage();
    const hasPill = async () => {
      await later.goto(`https://${standIn.host}/`);
      return later.waitForSelector("chat-plus-pill", { timeout: 5000 }).then(Boolean, () => false);
    };
    await expect.poll(hasPill).toBe(true);
    await askForNote(later, "The key has moved.");
    await session.close();
    await expect.poll(home.processes).toEqual([]);
  });
});
