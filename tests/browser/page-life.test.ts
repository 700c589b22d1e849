import { createRequire } from "node:module";
import { describe, expect, it } from "vitest";
import { BROWSERS } from "../support/browser.ts";
import { openSidePanel } from "../support/panel.ts";
import { drivePlainChat } from "../support/plain-site/open.ts";
import type { PlainAnswer } from "../support/plain-site/site.ts";
import { block, calling, INJECTED, usePlainChats } from "../support/plain-site/use.ts";

const counts = (name: string) => block(`return ${calling("count", name)}`);
const waits = (name: string) => block(`return ${calling("wait", name)}`);
const ZONE = createRequire(import.meta.url).resolve("zone.js");

describe.each(BROWSERS)("the loop outlasts its page in %s", (kind) => {
  const { session, counter, open } = usePlainChats(kind);

  it.each([
    ["a run", waits("a"), ["a", "b"]],
    ["an approval", block(calling("change", "a")), ["b"]],
  ])("after Back to a cached page that was left during %s", async (during, answer, calls) => {
    const chat = await open("ids=1", [answer, counts("b")]);
    await chat.send("Hello");
    if (during === "a run") await expect.poll(() => counter.calls).toEqual(["a"]);
    else await chat.waitForCard("approval");
    // The page finds its own way back, since Puppeteer loses track of one that comes from the cache.
    await chat.page.evaluate(`addEventListener("pageshow", ({ persisted }) => (window.wasCached = persisted));
      setTimeout(() => location.assign("/away"))`);
    await expect.poll(() => chat.site.others.join()).toContain("/away");
    await expect.poll(() => chat.page.evaluate("window.wasCached").catch(() => undefined)).toBe(true);
    await chat.clickInPill("send-result");
    expect((await chat.settled(3))[2]).toContain("counted b");
    expect(counter.calls).toEqual(calls);
  });

  it.each<[string, string, PlainAnswer, RegExp, boolean]>([
    ["has not responded to", "fetch", () => {}, /answering/, true],
    ["has refused", "fetch", ({ response }) => response.writeHead(429).end(), /held/, true],
    ["is answering", "fetch", (stream) => stream.say("Well, "), /answering/, false],
    ["is answering", "websocket", (stream) => stream.say("Well, "), /answering/, false],
  ])(
    "after a reload, with a result that the site %s, by %s",
    async (_, transport, answer, phase, offered) => {
      const chat = await open(`ids=1&persist=1&transport=${transport}`, [counts("a"), answer]);
      await chat.send("Hello");
      await expect.poll(() => chat.site.requests.length).toBe(2);
      if (!offered) await chat.page.waitForFunction(() => document.body.textContent.includes("Well, "));
      await expect.poll(async () => (await chat.pill())?.phase).toMatch(phase);
      await chat.page.reload();
      await chat.waitForPill({ phase: offered ? "held" : "idle" });
      await chat.send("Go on");
      expect((await chat.settled(3))[2]!.includes("counted a")).toBe(offered);
      expect(counter.calls).toEqual(["a"]);
    },
  );

  it("with zone.js in the page, and whatever else it has replaced", async () => {
    const chat = await open("transport=blob", [counts("a")]);
    await chat.page.addScriptTag({ path: ZONE });
    await chat.send("Hello");
    expect(await chat.settled(2)).toEqual([
      expect.stringMatching(INJECTED),
      expect.stringContaining("counted a"),
    ]);
    for (const [index, name] of ["CustomEvent", "TextDecoder"].entries()) {
      await chat.page.evaluate(`window.${name} = undefined`);
      await chat.send("Still there?");
      await expect.poll(() => chat.site.prompts().length).toBe(3 + index);
      await chat.page.waitForSelector('[aria-label="Send"]');
    }
  });

  describe.runIf(kind === "chrome")("in Chrome", () => {
    it("when the tab is frozen during a call", async () => {
      const chat = await open("", [waits("a")]);
      await chat.send("Hello");
      await expect.poll(() => counter.calls).toEqual(["a"]);
      const client = await chat.page.createCDPSession();
      await client.send("Page.setWebLifecycleState", { state: "frozen" });
      counter.release("a");
      const panel = await openSidePanel(session);
      const runs = () =>
        panel.page.evaluate('chrome.runtime.sendMessage({ command: "panel.runs", input: null })');
      await expect.poll(async () => ((await runs()) as any).value[0].endedAt).not.toBeNull();
      await panel.page.close();
      await client.send("Page.setWebLifecycleState", { state: "active" });
      expect((await chat.settled(2))[1]).toContain("counted a");
    });

    it("with its choice of tools: in a copy of the tab, when the conversation is opened again, and after a discard", async () => {
      const chat = await open("ids=1", [waits("a")]);
      const panel = await openSidePanel(session);
      await panel.fill("pick-search", "count");
      await panel.click("pick-tool=count input");
      await chat.waitForPill({ tools: 2 });
      const inPanel = (code: string) =>
        panel.page.evaluate(
          `chrome.tabs.query({}).then((tabs) => tabs.find(({ url }) => url === "${chat.page.url()}")).then(({ id }) => ${code})`,
        );
      const known = new Set(session.browser.targets());
      const nextTab = async () => {
        const target = await session.browser.waitForTarget(
          (target) => !known.has(target) && target.url().includes(`:${chat.site.port}`),
        );
        known.add(target);
        return drivePlainChat((await target.page())!, chat.site);
      };

      await inPanel("chrome.tabs.duplicate(id)");
      const copy = await nextTab();
      await copy.waitForPill({ tools: 2 });
      await copy.page.close();

      await chat.page.bringToFront();
      await chat.send("Hello");
      await expect.poll(() => counter.calls).toEqual(["a"]);
      await chat.type("A draft");
      counter.release("a");
      await chat.waitForPill({ phase: "held" });
      const again = await drivePlainChat(await session.newPage(chat.page.url()), chat.site);
      await again.waitForPill({ tools: 2 });
      await again.page.goto("about:blank");

      for (const target of session.browser.targets()) known.add(target);
      await inPanel("chrome.tabs.discard(id).then((tab) => chrome.tabs.update(tab.id, { active: true }))");
      await (await nextTab()).waitForPill({ tools: 2, phase: "held" });
      await panel.page.close();
    });
  });
});
