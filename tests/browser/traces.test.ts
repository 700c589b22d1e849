import { beforeAll, describe, expect, it } from "vitest";
import { packagePath } from "../../src/companion/cli/package-root.ts";
import { stopBackground, UNDEBUGGED } from "../support/background.ts";
import { BROWSERS } from "../support/browser.ts";
import { onDisk } from "../support/memory.ts";
import { openSidePanel } from "../support/panel.ts";
import { drivePlainChat } from "../support/plain-site/open.ts";
import { block, calling, usePlainChats } from "../support/plain-site/use.ts";
import { runtimeWorld } from "../support/runtime-world.ts";

describe.runIf(BROWSERS.includes("chrome"))("what runs leave behind, in Chrome", () => {
  const { session, open } = usePlainChats("chrome", UNDEBUGGED);

  it("is gone once Activity is cleared: state, cut results and kept results", async () => {
    const chat = await open("ids=1", [
      block('state.word = "zebra"; return "zebra ".repeat(9000)'),
      "Done.",
      block("return state"),
    ]);
    await chat.send("Hello");
    await chat.settled(2);
    const panel = await openSidePanel(session, "/activity");
    const traces = async () =>
      JSON.stringify([
        await onDisk(panel.page),
        await panel.page.evaluate("chrome.storage.session.get(null)"),
      ]);
    expect(await traces()).toContain("zebra");
    await panel.click("activity-clear");
    await panel.click("confirm");
    await expect.poll(traces).not.toContain("zebra");
    await chat.page.bringToFront();
    await chat.send("Again");
    expect((await chat.settled(4))[3]).toContain("ok\n{}\n");
  });

  it("is out of a tab's reach, as a tab's commands are out of the panel's", async () => {
    const chat = await open("");
    const inRuntime = await runtimeWorld(session, chat.page);
    const panel = await openSidePanel(session);
    const asking = (command: string) =>
      `chrome.runtime.sendMessage({ command: "${command}", input: null }).then((reply) => reply.ok || reply.cause.key)`;
    const fromTab = (command: string) => inRuntime(asking(command));
    const commands = ["tab.view", "panel.overview", "panel.runs"];
    expect(await Promise.all(commands.map(fromTab))).toEqual([true, "commandForbidden", "commandForbidden"]);
    expect(await Promise.all(commands.map((command) => panel.page.evaluate(asking(command))))).toEqual([
      "commandForbidden",
      true,
      true,
    ]);
  });

  describe("in a private window", () => {
    beforeAll(async () => {
      const client = await session.browser.target().createCDPSession();
      await client.send("Extensions.loadUnpacked", {
        path: packagePath("dist", "chrome"),
        enableInIncognito: true,
      });
    });

    it("never reaches the disk, and still outlasts a stop of the background", async () => {
      const panel = await openSidePanel(session);
      // Loading the extension again has dropped its scripts, and it is registering them anew.
      await expect
        .poll(() => panel.page.evaluate("chrome.scripting.getRegisteredContentScripts()"))
        .not.toEqual([]);
      const { site, page } = await open("ids=1", [
        block(`state.word = "okapi"; ${calling("change", "okapi")}`),
        "Done.",
        block("return state"),
      ]);
      const before = await onDisk(panel.page);
      const opening = session.browser.waitForTarget((target) => target.url().endsWith("&private"));
      await panel.page.evaluate(`chrome.windows.create({ incognito: true, url: "${page.url()}&private" })`);
      const tab = (await (await opening).page())!;
      const chat = await drivePlainChat(tab, site);
      await chat.send("Hello");
      await chat.clickInCard("allow-conversation");
      await chat.settled(2);
      await stopBackground(session);
      await chat.send("Again");
      expect((await chat.settled(4))[3]).toContain("okapi");
      expect(await onDisk(panel.page)).toEqual(before);
      await chat.page.close();
      await expect
        .poll(async () => JSON.stringify(await panel.page.evaluate("chrome.storage.session.get(null)")))
        .not.toContain("okapi");
    });
  });
});
