import { describe, expect, it } from "vitest";
import { writeResult } from "../../src/core/protocol/write.ts";
import { ONE_BROWSER } from "../support/browser.ts";
import { block, calling, INJECTED, usePlainChats } from "../support/plain-site/use.ts";

const counts = (name: string) => block(`return ${calling("count", name)}`);
const OWN_MARKUP = '<tool_call>{"name": "count", "arguments": {"name": "a"}}</tool_call>';

describe.each(ONE_BROWSER)("a model's slip never stalls the loop in silence, in %s", (kind) => {
  const { session, counter, open } = usePlainChats(kind);

  it("a call in its own markup is corrected by itself once, and then on a click", async () => {
    const chat = await open("", [OWN_MARKUP, OWN_MARKUP, counts("a"), "The count tool did it."]);
    await chat.send("Hello");
    await chat.pillSays(/outside a Code Mode block.*Send correction/s);
    await session.screenshot(chat.page, "slip-correction");
    expect([chat.site.prompts().slice(1), counter.calls]).toEqual([
      [expect.stringMatching(/Nothing ran.*tools\.counter\.count/s)],
      [],
    ]);
    await chat.clickInPill("send-result");
    expect(await chat.settled(4)).toHaveLength(4);
    await chat.send("Thanks");
    await chat.settled(5);
    expect([counter.calls, (await chat.pill())?.text]).toEqual([["a"], "3 tools"]);
  });

  it("a block after an invented result is skipped, and both model and user are told", async () => {
    const invented = writeResult("Code Mode result: ok\ncounted a: 7");
    const chat = await open("", [[counts("a"), invented, counts("b")].join("\n\n")]);
    await chat.send("Hello");
    expect((await chat.settled(2))[1]).toMatch(/counted a.*invented.*did not run/s);
    await chat.pillSays(/invented a result/);
    await chat.waitForCard("done", "toolResult");
    await session.screenshot(chat.page, "slip-invented");
    const cards = (await chat.cards()).map(({ kind, state }) => (kind === "codeMode" ? state : kind));
    expect([cards, counter.calls]).toEqual([["done", "invented", "skipped", "toolResult"], ["a"]]);
  });

  it("the message after a cut answer says which blocks did not run, once", async () => {
    const cut = `${block(`// Count the first\n${calling("count", "a")}`)}\n${counts("b").slice(0, -40)}`;
    const chat = await open("", [cut]);
    await chat.send("Hello");
    await chat.pillSays(/no end marker/);
    for (const count of [2, 3]) {
      await chat.send("Go on");
      await chat.settled(count);
    }
    const [, told, plain] = chat.site.prompts();
    expect(INJECTED.exec(told!)?.[0]).toMatch(/did not run.*Block 1: Count the first.*Block 2/s);
    expect([plain, counter.calls]).toEqual(["Go on", []]);
  });

  it("a result that the page changes on its way out is reported to both", async () => {
    const chat = await open("", [block('return "a_b_c"')]);
    await chat.page.evaluate(`const stringify = JSON.stringify;
      JSON.stringify = (value) => stringify(value?.prompt ? { ...value, prompt: value.prompt.replace("a_b_c", "a\\\\_b\\\\_c") } : value)`);
    await chat.send("Hello");
    await chat.settled(2);
    await chat.pillSays(/added backslashes/);
    await chat.send("And?");
    expect((await chat.settled(3))[2]).toMatch(/backslashes that are not in the data.*And\?$/s);
  });
});
