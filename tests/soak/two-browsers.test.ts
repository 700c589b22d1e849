import { expect, onTestFinished, test } from "vitest";
import { BROWSERS, buildBackup, type Session } from "../support/browser.ts";
import { block, openChat, playgroundAdapter } from "../support/chat.ts";
import { makeHome } from "../support/home.ts";
import { setUpFromPackage } from "../support/package-copy.ts";
import { openSidePanel } from "../support/panel.ts";
import { findWelcome, setUp, startAsUser } from "../support/user.ts";

async function expectRead(session: Session) {
  const answers = [block('return await tools.workspace.read({ path: "note.txt" });')];
  const chat = await openChat(session, { answers });
  await chat.send("Read my note");
  expect((await chat.waitForAnswers(2))[1]).toContain("The key is under the mat.");
  await chat.page.close();
}

test.runIf(BROWSERS.length === 2 && process.platform !== "win32")(
  "two browsers share one gateway, follow it through an update, and the last one ends it",
  async () => {
    const home = makeHome({ "notes/note.txt": "The key is under the mat." });
    onTestFinished(home.remove);
    await setUp(home, "setup", "--workspace", "notes");
    const [chrome, firefox] = [await startAsUser(home, "chrome"), await startAsUser(home, "firefox")];
    const sites = { "127.0.0.1": { script: playgroundAdapter } };
    for (const session of [chrome, firefox]) {
      await (await findWelcome(session)).has("server=workspace", "data-state", "connected");
      await session.importBackup(buildBackup({ sites, servers: [], delaySeconds: 0 }));
    }
    await Promise.all([chrome, firefox].map(expectRead));
    const before = home.gateways();
    expect(before).toHaveLength(1);

    await setUpFromPackage(home, { change: "// newer", extensions: true });
    const panel = await openSidePanel(chrome, "/tools");
    await panel.sees("gateway-notice", /was updated.*Restart now/s);
    expect(home.gateways()).toEqual(before);
    await panel.click("gateway-retry");
    await panel.lacks("gateway-notice");
    await expect.poll(home.gateways).toEqual([expect.not.toBeOneOf(before)]);
    await Promise.all([chrome, firefox].map(expectRead));

    await panel.page.close();
    await chrome.close();
    await expectRead(firefox);
    await firefox.close();
    await expect.poll(home.processes).toEqual([]);
  },
);
