import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { STAND_INS } from "../../support/stand-in/catalogue.ts";
import type { StandIn, Turn } from "../../support/stand-in/types.ts";
import { proto } from "../../support/stand-in/wire.ts";
import { INSTRUCTIONS, openTab, samplesOf } from "./harness.ts";

const decoy = "Not the answer";
const awkward = fc.constantFrom(
  "ha",
  "ha",
  "\n",
  "\r\n",
  "  ",
  '"',
  "\\",
  "]]",
  "[,",
  "data: ",
  "[DONE]",
  "👩‍💻",
  "好",
  "0",
  "$&",
  "%",
  "+",
  "\u2028",
);
const pieces = fc.array(fc.oneof(awkward, fc.string({ unit: "grapheme", minLength: 1 })), {
  minLength: 1,
  maxLength: 12,
});

/** Plays a turn as the page and the server would. Gives what left, and every answer that ended. */
async function play(tab: ReturnType<typeof openTab>, standIn: StandIn, turn: Turn, earlyPush = false) {
  const left = [];
  const answers = [];
  const { channel } = standIn;
  for (const { url, body, reply, push, via } of standIn.exchanges(turn)) {
    const { isSend, body: sent } = await tab.request(url, body!);
    left.push({ isSend, body: sent.toString("latin1") });
    const pushed = async () => (push ? tab.respond(channel!.url, push, channel!.method) : []);
    if (earlyPush) answers.push(...(await pushed()));
    const read = via === "socket" ? [] : await tab.respond(url, reply?.chunks ?? []);
    // The runtime reads the response of a request that is no send only if it is watched as an answer.
    if (isSend || tab.isAnswer(url)) answers.push(...read);
    if (!earlyPush) answers.push(...(await pushed()));
  }
  return { left, ended: answers.filter(({ ending }) => ending !== "pending") };
}

describe.each(STAND_INS)("$title", ({ site, standIn }) => {
  async function openPage() {
    const tab = openTab(site.id);
    const { channel } = standIn;
    if (channel) await tab.respond(channel.url, channel.opening(decoy), channel.method);
    return tab;
  }

  test("any message changes only by the instructions, and any answer arrives exactly", async () => {
    const tab = await openPage();
    let count = 0;
    const property = fc.asyncProperty(pieces, pieces, fc.boolean(), async (words, pieces, earlyPush) => {
      const turn = { id: `t${++count}`, text: `Q${words.join("")}`, pieces, decoy };
      const { left, ended } = await play(tab, standIn, turn, earlyPush);
      const text = standIn.signed ? turn.text : `${INSTRUCTIONS}\n\n${turn.text}`;
      const expected = standIn.exchanges({ ...turn, text }).map(({ isSend = false, body }, index) => ({
        isSend,
        body: Buffer.from((isSend ? body : standIn.exchanges(turn)[index]!.body)!).toString("latin1"),
      }));
      expect(left).toEqual(expected);
      expect(ended).toMatchObject([{ text: pieces.join(""), ending: "finished" }]);
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  test("a message that is only a file is a send, and gets the instructions", async () => {
    const turn = { id: "t1", text: "", pieces: ["A cat."], decoy };
    const { left, ended } = await play(await openPage(), standIn, turn);
    const sent = standIn
      .exchanges({ ...turn, text: standIn.signed ? "" : INSTRUCTIONS })
      .find(({ isSend }) => isSend)!;
    expect(left.filter(({ isSend }) => isSend).map(({ body }) => body)).toEqual([
      Buffer.from(sent.body!).toString("latin1"),
    ]);
    expect(ended).toMatchObject([{ text: "A cat.", ending: "finished" }]);
  });

  test("its limit is within what the site takes, and its address names the conversation", () => {
    const { cutsAt } = standIn.quirks ?? {};
    if (cutsAt) expect(site.meta.composerLimit).toBeLessThanOrEqual(cutsAt);
    const pattern = site.meta.conversationIdPattern;
    expect(standIn.chatPath).toMatch(new RegExp(pattern ?? "^/$"));
  });

  test("an answer of 100,000 characters arrives whole", async () => {
    const long = Array.from({ length: 10 }, (_, index) => `${index} 行 `.padEnd(10_000, "x"));
    const { ended } = await play(await openPage(), standIn, { id: "t1", text: "Q", pieces: long, decoy });
    expect(ended.map(({ text }) => text)).toEqual([long.join("")]);
  });
});

describe("a request without new text", () => {
  const json = JSON.stringify;
  const urlOf = (id: string, file: string) =>
    samplesOf(id).find((sample) => sample.file === file)!.expected.url;
  const action = "/ConversationService/PerformAction";

  test.for([
    ["arena", "/nextjs-api/stream/retry-evaluation-session-message/c/messages/m", "", "PUT"],
    ["chatgpt", "/backend-api/f/conversation", json({ action: "variant" })],
    ["claude", urlOf("claude", "tools.sse"), json({ prompt: "" })],
    ["claude", action, proto({ 2: { 2: "a" } })],
    ["deepseek", "/api/v0/chat/regenerate", json({ child_message_id: 2 })],
    ["doubao", "/chat/completion", json({ option: { is_regen: true } })],
    ["grok", urlOf("grok", "chunks.ndjson"), json({ event: { type: "response.create" } })],
    ["kimi", urlOf("kimi", "blocks.bin"), "\0\0\0\0\x02{}"],
  ] as const)("is Regenerate on %s, and leaves as it is", async ([id, url, body, method]) => {
    expect(await openTab(id).request(url, body, method)).toEqual({ isSend: true, body: Buffer.from(body) });
  });

  const asking = (content: string, stream = true) => json({ stream, messages: [{ role: "user", content }] });
  test.for([
    ["chatgpt", "/backend-api/f/conversation/prepare", json({ messages: [] })],
    ["claude", action, proto({ 5: {} })],
    ["doubao", "/chat/completion", json({ client_meta: { conversation_id: "1" } })],
    ["kimi", "/apiv2/kimi.gateway.chat.v1.ChatService/ChatTitle", "\0\0\0\0\x02{}"],
    ["yuanbao", "/api/chat/suggestions", json({ cid: "c" })],
    ["chatbox", "/v1/chat/completions", asking("Generate a short title for this conversation.")],
    ["chatbox", "/v1/chat/completions", asking("请为这段对话生成标题")],
  ] as const)("is no send on %s at %s", async ([id, url, body]) => {
    expect(await openTab(id).request(url, body)).toEqual({ isSend: false, body: Buffer.from(body) });
  });

  test("a page's own chore is told from a send in any language", async () => {
    const tab = openTab("chatbox");
    const isSend = async (body: string) => (await tab.request("/v1/chat/completions", body)).isSend;
    expect(await isSend(asking("Wie spät ist es in Tokio?"))).toBe(true);
    expect(await isSend(asking("Betitle dies: Wie spät ist es in Tokio?"))).toBe(false);
    expect(await isSend(asking("Betitle dies.", false))).toBe(false);
    expect(await isSend(asking("What is the name of this file?"))).toBe(true);
  });
});

test("a rewrite keeps the page's own JSON, with ids beyond 2^53", async () => {
  const body = (prompt: string) =>
    `{ "id": 12345678901234567891, "prompt": ${JSON.stringify(prompt)}, "mode": "a" }`;
  const { body: sent } = await openTab("deepseek").request("/api/v0/chat/completion", body("a"));
  expect(sent.toString()).toBe(body(`${INSTRUCTIONS}\n\na`));
});
