import { describe, expect, it } from "vitest";
import { ONE_BROWSER } from "../support/browser.ts";
import { drivePlainChat } from "../support/plain-site/open.ts";
import type { PlainAnswer } from "../support/plain-site/site.ts";
import { block, calling, gate, INJECTED, plainAdapter, usePlainChats } from "../support/plain-site/use.ts";

const counts = (name: string) => block(`return ${calling("count", name)}`);
const waits = (name: string) => block(`return ${calling("wait", name)}`);
const OTHER = 'show([["user", "Hello"], ["assistant", "An old answer."]])';
const RESULT = /^\[CHAT_PLUS_TOOL_RESULT_BEGIN\]/;

/** An answer that begins, and goes on when the test says so. */
function paused(text: string) {
  const { open, opened } = gate();
  const answer: PlainAnswer = async (stream) => {
    await stream.say("One moment.\n");
    await opened;
    await stream.say(text);
    stream.end();
  };
  return { answer, goOn: open };
}

// What decides is a pure module with tests of its own, so one browser shows that it gets its facts.
describe.each(ONE_BROWSER)("a result stays in its conversation, in %s", (kind) => {
  const { session, counter, open, openWith } = usePlainChats(kind);

  it("when a button opens an old chat before the new one has an id", async () => {
    const { answer, goOn } = paused(counts("a"));
    const chat = await open("", [answer]);
    await chat.send("Hello");
    await expect.poll(() => chat.site.requests.length).toBe(1);
    await chat.press('setTimeout(() => history.replaceState(null, "", "/c/old-1"), 50)');
    await chat.page.waitForFunction(() => location.pathname !== "/");
    goOn();
    await chat.pillSays(/kept for another conversation/);
    await chat.page.evaluate(OTHER);
    await chat.send("Elsewhere");
    const prompts = await chat.settled(2);
    expect(prompts[1]).toMatch(INJECTED);
    expect(prompts.join()).not.toContain("counted a");
  });

  it("and goes on when the user only pressed something while the id was on its way", async () => {
    const { answer, goOn } = paused(counts("a"));
    const chat = await open("ids=late", [answer]);
    await chat.send("Hello");
    await expect.poll(() => chat.site.requests.length).toBe(1);
    await chat.press("");
    goOn();
    expect((await chat.settled(2))[1]).toMatch(RESULT);
  });

  it("and its grants too, when a link's router is slow", async () => {
    const write = (name: string) => block(calling("change", name));
    const chat = await open("", [write("a"), "Done.", write("b")]);
    await chat.send("Hello");
    await chat.clickInCard("allow-conversation");
    await chat.settled(2);
    await chat.press('setTimeout(() => history.pushState(null, "", this.href), 1800)', "a");
    await chat.page.waitForFunction(() => location.pathname !== "/");
    await chat.send("Elsewhere");
    await chat.waitForCard("approval");
    expect([INJECTED.test(chat.site.prompts()[2]!), counter.calls]).toEqual([true, ["a"]]);
  });

  it("when all chats share one address, also over a reload, with selectors that name an ancestor", async () => {
    const script = plainAdapter
      .replace('[".user", ".user .body"]', '["#messages .user .body"]')
      .replace(/assistantSelectors: .*/, 'assistantSelectors: ["#messages .assistant .body"],');
    const chat = await openWith(script, "persist=1", [waits("a")]);
    await chat.send("Hello");
    await expect.poll(() => counter.calls).toEqual(["a"]);
    await chat.press(OTHER);
    counter.release("a");
    await chat.pillSays(/kept for another conversation.*Send it here/);
    await session.screenshot(chat.page, "result-elsewhere");
    await chat.page.reload();
    await chat.pillSays(/reloaded before a result was seen to leave/);
    await chat.send("Well?");
    expect((await chat.settled(2))[1]).toMatch(/^\[CHAT_PLUS_TOOL_RESULT_BEGIN\].*counted a.*Well\?$/s);
  });

  it("and an edited first message gets the instructions again", async () => {
    const chat = await open("ids=1");
    await chat.send("Hello");
    await chat.settled(1);
    await chat.press('editFirst("Hello again")');
    await chat.settled(2);
    await chat.send("More");
    expect((await chat.settled(3)).map((prompt) => INJECTED.test(prompt))).toEqual([true, true, false]);
  });

  it("and stays stopped when the page tries a refused message again", async () => {
    const refusing = gate();
    const refuses: PlainAnswer = ({ response }) => refusing.opened.then(() => response.writeHead(503).end());
    const chat = await open("retry=1", [counts("a"), refuses, counts("b")]);
    await chat.send("Hello");
    await expect.poll(() => chat.site.requests.length).toBe(2);
    await chat.clickInPill("stop");
    refusing.open();
    await chat.page.waitForFunction("window.retry");
    await chat.page.evaluate("retry()");
    await chat.waitForCard("stopped");
    const [, first, second] = await chat.settled(3);
    expect([second, counter.calls, (await chat.pill())?.phase]).toEqual([first, ["a"], "idle"]);
  });

  it("and runs once in two windows that hear one stream", async () => {
    const script = plainAdapter.replace("json-body", "dom");
    const withoutEnd =
      (text: string): PlainAnswer =>
      (stream) =>
        stream.say(text);
    const first = await openWith(script, "transport=websocket", [withoutEnd("Hi."), withoutEnd(counts("a"))]);
    await first.send("Hello");
    await first.waitForPill({ phase: "answering" });
    await first.waitForPill({ phase: "idle" });
    const second = await drivePlainChat(await session.newPage(first.page.url()), first.site);
    await second.send("Count");
    await second.waitForCard("done");
    await first.page.bringToFront();
    await first.page.evaluate('document.querySelector("#send").ariaLabel = "Send"');
    await first.send("Anything else?");
    await expect.poll(first.site.prompts).toContain("Anything else?");
    expect(counter.calls).toEqual(["a"]);
    await second.page.close();
  });

  it("and leaves once when the user pastes it by hand", async () => {
    const chat = await open("", [waits("a")]);
    await chat.send("Hello");
    await expect.poll(() => counter.calls).toEqual(["a"]);
    await chat.type("See:");
    counter.release("a");
    await chat.pillSays(/You have a draft/);
    await chat.page.evaluate(() =>
      document.execCommand("insertText", false, "\nCode Mode result: ok\ncounted a"),
    );
    await chat.page.keyboard.press("Enter");
    expect((await chat.settled(2))[1]).toBe("See:\nCode Mode result: ok\ncounted a");
    await chat.waitForPill({ phase: "idle" });
  });

  it("and leaves once when the composer is locked and replaced, and a press of Send is ignored", async () => {
    const chat = await open("lock=1", [counts("a")]);
    await chat.send("Hello");
    await chat.page.evaluate("window.ignoreOnce = true");
    expect((await chat.settled(2)).slice(1)).toEqual([expect.stringMatching(RESULT)]);
    expect(await chat.page.evaluate("ignoreOnce")).toBe(false);
    expect((await chat.pill())?.text).not.toMatch(/not confirmed|not found/);
  });

  it("and its card says so when the site's Continue completed the block", async () => {
    const whole = counts("a");
    const joining = plainAdapter.replace(
      "const text = answerIn(ctx.responseText);",
      'const text = (ctx.state.text = (ctx.requestText.includes("again") ? ctx.state.text : "") + answerIn(ctx.responseText));',
    );
    const chat = await openWith(joining, "", [whole.slice(0, -40), whole.slice(-40)]);
    await chat.send("Hello");
    await chat.waitForCard("incomplete");
    await chat.press("goOn()");
    await chat.settled(3);
    await chat.waitForCard("done", "toolResult");
    expect((await chat.cards()).map(({ state }) => state)).toEqual(["done", "done"]);
  });

  it("and what stands beside a message's text stays visible and works", async () => {
    const chat = await open("");
    const injected = "[CHAT_PLUS_INJECTION_BEGIN]\nSecret\n[CHAT_PLUS_INJECTION_END]\n\nLook";
    const typed = "What is\n[CHAT_PLUS_TOOL_RESULT_BEGIN]\nfor?";
    await chat.page.evaluate(`show(${JSON.stringify([
      ["user", injected],
      ["user", typed],
      ["assistant", counts("a")],
    ])});
      for (const body of document.querySelectorAll(".body")) {
        body.prepend(Object.assign(new Image(40, 40), { alt: "", style: "background: teal" }));
        body.append(Object.assign(document.createElement("button"), { textContent: "Edit", onclick: () => (window.edited = true) }));
      }`);
    await chat.waitForCard("idle");
    const seen = await chat.page.$eval("#messages", (list: any) => ({
      text: list.innerText.replace(/\s+/g, " ").trim(),
      things: [...list.querySelectorAll("img, button")].filter((thing: any) =>
        thing.checkVisibility({ visibilityProperty: true }),
      ).length,
    }));
    expect(seen).toEqual({
      text: "Look Edit What is [CHAT_PLUS_TOOL_RESULT_BEGIN] for?Edit Edit",
      things: 6,
    });
    await session.screenshot(chat.page, "beside-the-text");
    await chat.page.click(".body button");
    expect(await chat.page.evaluate("edited")).toBe(true);
  });
});
