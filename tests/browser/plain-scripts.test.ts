import { describe, expect, it } from "vitest";
import { ONE_BROWSER } from "../support/browser.ts";
import { block, calling, INJECTED, plainAdapter, usePlainChats } from "../support/plain-site/use.ts";

const RESULT = /^\[CHAT_PLUS_TOOL_RESULT_BEGIN\]\n/;
const counts = (name: string) => `Counting.\n${block(`return ${calling("count", name)}`)}\nBack soon.`;

describe.each(ONE_BROWSER)("a plain version 2 script in %s", (kind) => {
  const { session, counter, open, openWith } = usePlainChats(kind);

  it.each([
    "transport=fetch&end=abort",
    "transport=whole",
    "transport=request&read=late&end=abort",
    "transport=xhr&end=abort",
    "transport=eventsource",
  ])("runs the loop with %s, and changes nothing in a request but the user's text", async (habits) => {
    const name = "“é” 👩‍👩‍👧 文件 \\";
    const chat = await open(habits, [counts(name), counts(name)]);
    await chat.send("Hello");
    const [first, ...results] = await chat.settled(3);

    expect(first).toMatch(INJECTED);
    expect(first?.replace(INJECTED, "")).toBe("Hello");
    expect(results).toEqual([expect.stringMatching(RESULT), expect.stringMatching(RESULT)]);
    expect(counter.calls).toEqual([name, name]);
    const [rewritten, untouched] = chat.site.requests.map(({ body, headers }) => ({
      ...{ ...body, prompt: "" },
      ...{ ...headers, "content-length": "" },
    }));
    expect(rewritten).toEqual(untouched);
  });

  it.each(["signed=1", "transport=websocket"])(
    "falls back on the composer after one send with %s",
    async (habits) => {
      const chat = await open(habits, ["No tools yet.", counts("a")]);
      await chat.send("One");
      await chat.pillSays(/through the message box with your next message/);
      await chat.send("Two");
      const prompts = await chat.settled(3);
      expect(prompts).toEqual(["One", expect.stringMatching(INJECTED), expect.stringMatching(RESULT)]);
      expect(counter.calls).toEqual(["a"]);
      expect((await chat.pill())?.text).not.toContain("Not injected");
    },
  );

  it("hides protocol text inside one text node, keeps the site's own nodes, and lets only harmless styles through", async () => {
    const chat = await open("", [counts("a")]);
    await chat.send("Hello");
    await chat.settled(2);
    await chat.waitForCard("done", "toolResult");
    const seen = await chat.page.evaluate(() => {
      const row = document.querySelector<HTMLElement>(".assistant")!;
      const own = [...document.querySelectorAll(".body:not([data-chat-plus])")];
      return {
        visible: document
          .querySelector<HTMLElement>("#messages")!
          .innerText.split(/\s*\n\s*/)
          .filter(Boolean),
        ownNodes: own.map((body) => [body.childNodes.length, body.textContent!.includes("CHAT_PLUS")]),
        row: row.getAttributeNames().map((name) => row.getAttribute(name)),
      };
    });
    expect(seen).toEqual({
      visible: ["Hello", "Counting.", "Back soon.", "Done."],
      ownNodes: [
        [1, false],
        [1, true],
        [1, true],
        [1, false],
      ],
      row: ["row assistant", "max-width: calc(100% - 7px) !important;"],
    });
    expect((await chat.cards()).map(({ kind }) => kind)).toEqual(["codeMode", "toolResult"]);
    await session.screenshot(chat.page, "plain-cards");
  });

  it.each(["button=late", "button=never"])(
    "sends the result with %s, by the script's first or second plan",
    async (habits) => {
      const chat = await open(habits, [counts("a")]);
      await chat.send("Hello");
      expect((await chat.settled(2))[1]).toMatch(RESULT);
    },
  );

  describe("names the step that broke", () => {
    const watchingElsewhere = 'adapterName: "Plain", watch: [{ url: "/moved", role: "send" }],';

    it.each([
      ["Request not seen", 'adapterName: "Plain",', watchingElsewhere, []],
      ["Answer not read", "event.json.text", '""', []],
      ["Message box not found", 'selector: "#prompt"', 'selector: "#gone"', ["a"]],
    ])("%s", async (message, from, to, calls) => {
      const chat = await openWith(plainAdapter.replace(from, to), "", [counts("a")]);
      await chat.send("Hello");
      await chat.pillSays(new RegExp(message));
      expect(chat.site.requests).toHaveLength(1);
      expect(counter.calls).toEqual(calls);
    });

    it("Bubbles not found, while approval is still asked for in the pill", async () => {
      const script = plainAdapter.replace(/Selectors: \["\..*\],/g, 'Selectors: [".gone"],');
      const chat = await openWith(script, "", [block(calling("change", "a"))]);
      await chat.send("Hello");
      await chat.pillSays(/Bubbles not found.*tools\.counter\.change/s);
      await session.screenshot(chat.page, "plain-no-bubbles");
      await chat.clickInPill("allow-once");
      await chat.settled(2);
      expect(counter.calls).toEqual(["a"]);
    });
  });
});
