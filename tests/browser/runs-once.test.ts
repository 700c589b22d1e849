import { describe, expect, it } from "vitest";
import { ONE_BROWSER } from "../support/browser.ts";
import { block, calling, gate, INJECTED, usePlainChats } from "../support/plain-site/use.ts";

const counts = (name: string) => block(`return ${calling("count", name)}`);

describe.each(ONE_BROWSER)("a block runs once, and only when it should, in %s", (kind) => {
  const { counter, open } = usePlainChats(kind);

  it("not in an old chat, in a title request or in the user's own message", async () => {
    const chat = await open("title=1", [counts("real")]);
    await chat.page.click("#old");
    await chat.waitForCard("idle");
    await chat.page.$eval(
      "#prompt",
      (field: any, text) => Object.assign(field, { value: text }).focus(),
      counts("typed"),
    );
    await chat.page.keyboard.press("Enter");
    await chat.settled(2);
    expect(counter.calls).toEqual(["real"]);
    const titles = chat.site.others.filter((request) => request.startsWith("/title"));
    expect(titles).toHaveLength(2);
    expect(titles.join()).not.toContain("INJECTION");
  });

  it("not when a virtual list draws its bubble anew, and again for an edited message", async () => {
    const chat = await open("", [counts("a"), "Done.", counts("a")]);
    await chat.send("Hello");
    await chat.settled(2);
    await chat.page.evaluate("scrollAway()");
    await expect.poll(chat.cards).toEqual([]);
    await chat.page.evaluate("scrollBack()");
    await expect.poll(chat.cards).toHaveLength(2);
    expect(counter.calls).toEqual(["a"]);

    await chat.page.evaluate('editFirst("Hello again")');
    await chat.settled(4);
    expect(counter.calls).toEqual(["a", "a"]);
  });

  it("again on Regenerate", async () => {
    const chat = await open("", ["Nothing yet.", counts("a"), "Done.", counts("a")]);
    await chat.send("Hello");
    await chat.settled(1);
    for (const requests of [3, 5]) {
      await chat.page.click("#again");
      await chat.settled(requests);
    }
    expect(counter.calls).toEqual(["a", "a"]);
  });

  it("in order with one result message, until one fails", async () => {
    const chat = await open("", [
      [counts("a"), counts("b"), block("missing()"), counts("c")].join("\nthen\n"),
    ]);
    await chat.send("Hello");
    const [, result] = await chat.settled(2);
    expect(result).toMatch(/counted a.*counted b.*missing/s);
    expect(counter.calls).toEqual(["a", "b"]);
    await chat.waitForCard("failed", "toolResult");
    expect((await chat.cards()).map(({ state }) => state)).toEqual([
      "done",
      "done",
      "failed",
      "skipped",
      "failed",
    ]);
  });

  it.each(["stop=abort", "stop=cancel", "transport=xhr"])(
    "not after the site's Stop, with %s",
    async (habits) => {
      const chat = await open(habits, [(stream) => stream.say(`${counts("a")}\nAnd more`)]);
      await chat.send("Hello");
      await chat.page.waitForFunction(() => document.body.textContent?.includes("And more"));
      await chat.waitForCard("writing");
      await chat.page.click("#send");
      expect((await chat.waitForCard("stopped")).text).toContain("The answer was stopped, so nothing ran.");
      expect(counter.calls).toEqual([]);
    },
  );

  it("not when the stream breaks", async () => {
    const breaking = gate();
    const chat = await open("", [
      async (stream) => {
        await stream.say(counts("a"));
        await breaking.opened;
        stream.response.socket?.resetAndDestroy();
      },
    ]);
    await chat.send("Hello");
    await chat.waitForCard("writing");
    breaking.open();
    expect((await chat.waitForCard("stopped")).text).toContain("broke off");
    expect(counter.calls).toEqual([]);
  });

  it("not without its end marker, and Run is not offered", async () => {
    const chat = await open("", [counts("a").replace("[CHAT_PLUS_CODE_MODE_END]", "")]);
    await chat.send("Hello");
    expect((await chat.waitForCard("incomplete")).text).toContain("no end marker");
    expect(await chat.page.$('chat-plus-card >>> [data-testid="run"]')).toBeNull();
    expect(counter.calls).toEqual([]);
  });

  it("with its result kept for the next message, when the user sends during the run", async () => {
    const chat = await open("", [block(`return ${calling("wait", "slow")}`)]);
    await chat.send("Hello");
    await expect.poll(() => counter.calls).toEqual(["slow"]);
    await chat.send("Meanwhile");
    await expect.poll(() => chat.site.requests.length).toBe(2);
    counter.release("slow");
    await chat.pillSays(/Another message went first/);
    await chat.settled(2);
    await chat.send("Now");
    expect((await chat.settled(3)).slice(1)).toEqual([
      "Meanwhile",
      expect.stringMatching(/counted slow\n.*END\]\n\nNow$/),
    ]);
    await chat.waitForPill({ phase: "idle" });
  });

  it("with its result kept for its own conversation, when the user opens another", async () => {
    const chat = await open("ids=1", [block(`return ${calling("wait", "slow")}`)]);
    await chat.send("Hello");
    await expect.poll(() => counter.calls).toEqual(["slow"]);
    await chat.page.click("#old");
    counter.release("slow");
    await chat.pillSays(/kept for another conversation/);
    await chat.send("Elsewhere");
    const [, elsewhere] = await chat.settled(2);
    expect(elsewhere).toMatch(INJECTED);
    expect(elsewhere).not.toContain("counted slow");

    await chat.page.evaluate(() => history.back());
    await chat.clickInPill("send-result");
    expect((await chat.settled(3))[2]).toMatch(/^\[CHAT_PLUS_TOOL_RESULT_BEGIN\].*counted slow/s);
  });

  it("and Stop cancels its call at the server, with nothing run after it", async () => {
    const chat = await open("", [
      block(`try { ${calling("wait", "stopped")} } finally { ${calling("count", "after")} }`),
    ]);
    await chat.send("Hello");
    await expect.poll(() => counter.calls).toEqual(["stopped"]);
    await chat.clickInPill("stop");
    await expect.poll(() => counter.cancelled).toContain("stopped");
    expect(await chat.settled(1)).toHaveLength(1);
    expect(counter.calls).toEqual(["stopped"]);
  });

  it("and a reload during its call is reported, not repeated", async () => {
    const chat = await open("ids=1", [block(calling("wait", "reloaded"))]);
    await chat.send("Hello");
    await expect.poll(() => counter.calls).toEqual(["reloaded"]);
    await chat.page.reload();
    await chat.pillSays(/reloaded before a result was seen to leave/);
    await chat.clickInPill("send-result");
    expect((await chat.settled(2))[1]).toMatch(/Code Mode result: error/);
    expect(counter.calls).toEqual(["reloaded"]);
  });
});
