import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { markOf } from "../../../src/core/attribution/marks.ts";
import { SETTLE_MS } from "../../../src/core/attribution/screen.ts";
import { page } from "./support.ts";

type Page = ReturnType<typeof page>;
const OLD = ["An old question", "An old answer"];
const LATER = SETTLE_MS + 100;

describe("the conversation on screen", () => {
  it.each<[string, (tab: Page) => unknown]>([
    ["it gets its id, by way of a temporary one", (tab) => tab.go("/c/local-1").go("/c/7")],
    ["the user presses something while its id is on the way", (tab) => tab.act().go("/c/7").wait(LATER)],
    [
      "its traffic names the id, after any click",
      (tab) => tab.act("leave").go("/c/7").note({ type: "mentioned" }),
    ],
    ["a link leads nowhere", (tab) => tab.go("/c/7").act("leave", "/files/3").wait(LATER)],
    [
      "the page is empty for a moment as it gets its id",
      (tab) => tab.act().show([]).go("/c/7").show(["Hello", ""]).wait(LATER),
    ],
    ["the answer is drawn anew", (tab) => tab.act().show(["Hello", "Thinking"]).show(["Hello", "Sure"])],
    [
      "the site shows our instructions in the message",
      (tab) => tab.act().show(["[CHAT_PLUS_INJECTION_BEGIN] x [CHAT_PLUS_INJECTION_END] Hello", ""]),
    ],
    [
      "a list with an id is scrolled far",
      (tab) => tab.go("/c/7").talk("More", "Yes").act().show(OLD).wait(LATER),
    ],
  ])("stays when %s", (_, happen) => {
    const tab = page();
    const { conversation } = tab.send("Hello");
    happen(tab);
    expect(tab.id()).toBe(conversation);
  });

  it.each<[string, (tab: Page) => unknown]>([
    ["a button opens an old chat, before its messages come", (tab) => tab.act().go("/c/old-1").wait(2000)],
    [
      "the old chat is a stored one",
      (tab) => tab.act().go("/c/old-1").note({ type: "recalled", key: "/c/old-1", id: "stored" }).wait(LATER),
    ],
    [
      "a link's router is slow, and the messages stay",
      (tab) => tab.act("leave", "/c/2").wait(LATER).go("/c/2").wait(LATER),
    ],
    ["a link was just followed", (tab) => tab.act("leave", "/c/2")],
    ["all messages are swapped", (tab) => tab.act("touch").show(OLD)],
    ["they are swapped with no click at all", (tab) => tab.show(OLD)],
    ["address and messages change with no click at all", (tab) => tab.go("/c/old-1").show(OLD)],
    ["the other chat begins with the same words", (tab) => tab.act().show(["Hello", "An old answer"])],
    ["the page is emptied", (tab) => tab.act().show([])],
    ["a new chat's page opens", (tab) => tab.go("/c/7").go("/")],
  ])("is another when %s", (_, happen) => {
    const tab = page().talk("Hello", "Here is a block");
    const before = tab.id();
    happen(tab);
    expect(tab.id()).not.toBe(before);
  });

  it("is known again by its messages, but its loop goes on only if the user never left", () => {
    const tab = page().talk("Hello", "Hi");
    const own = tab.id();
    expect(tab.act().show([]).show(["Hello", "Hi"]).state.screen).toMatchObject({
      current: { id: own },
      resumed: true,
    });
    tab.act().show([]).act().show(["Hello", "Hi"]);
    expect(tab.state.screen).toMatchObject({ current: { id: own }, resumed: false });
  });

  it("is known again after a reload, and no other is taken for it", () => {
    const { current } = page().talk("Hello", "Hi").state.screen;
    const reloaded = (messages: string[]) =>
      page("/", "q")
        .note({ type: "restored", conversations: [current] })
        .show(messages)
        .id();
    expect([["Hello", "Hi"], ["Hello", "Good day"], OLD, []].map(reloaded)).toEqual([
      current.id,
      "q",
      "q",
      "q",
    ]);
  });

  it("is marked by a message's own words", () => {
    const result = "[CHAT_PLUS_TOOL_RESULT_BEGIN]\nCode Mode result: ok\n[CHAT_PLUS_TOOL_RESULT_END]";
    expect(markOf(`${result}\n\n**Go** on!`)).toEqual(markOf("Go on"));
    expect([markOf(result)?.head, markOf("[CHAT_PLUS_INJECTION_BEGIN] cut"), markOf("…")]).toEqual([
      "CodeModeresultok",
      null,
      null,
    ]);
  });
});

// A site with three chats and a user who moves between them. The site alone knows which one is open.
describe("under any order of a site's steps", () => {
  const move = fc.record({
    kind: fc.constantFrom("talk", "talk", "ask", "answer", "switch", "switch", "click", "wait"),
    chat: fc.nat(2),
    by: fc.constantFrom("touch", "control", "leave"),
    steps: fc.shuffledSubarray(["address", "messages", "blank", "pause"], { minLength: 4 }),
    ms: fc.nat(2000),
  });
  const scripts = fc.tuple(
    fc.constantFrom("ids", "late ids", "one address"),
    fc.array(move, { maxLength: 30, size: "max" }),
  );

  function play([site, moves], check: (tab: Page, owners: Map<string, number>, open: number) => void) {
    const tab = page();
    const chats = [[], ["Old one", "Reply one"], ["Old two", "Reply two"]];
    const owners = new Map<string, number>();
    let open = 0;
    let named = false;
    let pending: any;
    const pathOf = (chat: number) => (site === "one address" || (chat === 0 && !named) ? "/" : `/c/${chat}`);
    const name = () => {
      named ||= open === 0;
      tab.go(pathOf(open));
    };

    for (const [index, { kind, chat, by, steps, ms }] of moves.entries()) {
      if ((kind === "talk" || kind === "ask") && !pending) {
        pending = { send: tab.send(`Question ${index} end`), chat: open };
        chats[open] = tab.messages;
        expect(owners.get(pending.send.conversation) ?? open, "a message booked in another chat").toBe(open);
        owners.set(pending.send.conversation, open);
        if (site === "ids") name();
      }
      if ((kind === "talk" || kind === "answer") && pending) {
        chats[pending.chat] = [...chats[pending.chat]!.slice(0, -1), `Answer ${index} end`];
        if (pending.chat === open) tab.show(chats[open]!);
        tab.answer({ ...pending.send, conversation: "" }, `Answer ${index} end`);
        if (pending.chat === open) name();
        else named ||= pending.chat === 0;
        pending = undefined;
      }
      if (kind === "switch" && chat !== open) {
        tab.act(by, by === "leave" && site !== "one address" ? pathOf(chat) : undefined);
        open = chat;
        for (const step of steps) {
          if (step === "address") tab.go(pathOf(chat));
          else if (step === "pause") tab.wait(ms);
          else if (step === "messages") tab.show(chats[chat]!);
          else if (tab.messages !== chats[chat]) tab.show([]);
        }
      }
      if (kind === "click") tab.act(by === "leave" ? "control" : by);
      if (kind === "wait") tab.wait(LATER);
      check(tab, owners, open);
    }
  }

  it("one chat is never taken for another", () => {
    const property = fc.property(scripts, (script) =>
      play(script, (tab, owners, open) => expect(owners.get(tab.id()) ?? open).toBe(open)),
    );
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });

  it("a user who stays in a chat keeps it, whatever else they press", () => {
    const staying = scripts.map(([site, moves]) => [
      site,
      moves.filter(({ kind }) => kind !== "switch").flatMap((each) => [each, { ...each, kind: "wait" }]),
    ]);
    const property = fc.property(staying, (script: any) =>
      play(script, (_, owners) => expect(owners.size).toBeLessThanOrEqual(1)),
    );
    fc.assert(property, { seed: 2, numRuns: 500 });
  });
});
