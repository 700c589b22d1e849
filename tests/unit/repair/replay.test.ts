import { describe, expect, test } from "vitest";
import { scriptTemplate } from "../../../src/companion/cli/adapter/template.ts";
import { readHar } from "../../../src/core/adapter/sample/har.ts";
import { loneResponses } from "../../../src/core/adapter/sample/lone.ts";
import { replayAny, replayTraffic } from "../../../src/core/adapter/sample/replay.ts";
import { translate } from "../../../src/core/i18n/catalogues.ts";
import { block } from "../../support/scripted-model.ts";
import { fixture, load, sse } from "./support.ts";

const CHAT = "https://a.example/api/v1/chat/completions";
const SOCKET = "wss://a.example/live";
const declared = scriptTemplate("a.example");
const plain = fixture("careful.js");

/** The send names a topic, and the answer comes under it on a socket or a long poll. `/bytes` answers in bytes. */
const handsOff = `return {
  meta: { contractVersion: 2, adapterName: "Hands off", watch: [
    { url: "/poll", method: "POST", role: "send" }, { url: "/poll", method: "GET", role: "channel" },
    { url: "/live", method: "WS", role: "channel" }, { url: "/bytes", role: "send", bytes: true }] },
  transformRequest(ctx) { ctx.state.topic = ctx.bodyText; ctx.state.text = ""; return { applied: false, isSend: true }; },
  extractResponse({ state, chunkText, responseBytes }) {
    if (responseBytes) return { matched: true, responseContentPreview: responseBytes.join() };
    if (chunkText === undefined) return { matched: true, ending: "pending", responseContentPreview: "" };
    if (chunkText === "bad") throw new Error("unknown frame");
    if (state.topic && !chunkText.startsWith(state.topic)) return null;
    state.text = (state.text ?? "") + chunkText.slice(state.topic?.length ?? 0);
    return { matched: true, responseContentPreview: state.text, ending: state.text.endsWith(".") ? "finished" : "pending" };
  },
  decorateBubbles() {}, continueConversation() {} };`;

const told = ({ answer, problem }) => answer ?? `no: ${translate(problem.cause)}`;

async function lone(script: string, url: string, contents: string | Uint8Array) {
  const adapter = load(script);
  return told(await replayAny(adapter, loneResponses(await adapter.meta(), url, Buffer.from(contents))));
}

async function har(script: string, ...entries: object[]) {
  return told((await replayTraffic(load(script), readHar(JSON.stringify({ log: { entries } })))).reading);
}

function entry(url: string, sent: string, text: string | undefined, { second = 0, ...response }: any = {}) {
  return {
    startedDateTime: new Date(second * 1000).toISOString(),
    time: 500,
    request: { method: "POST", url, headers: [], postData: { text: sent } },
    response: { status: 200, headers: [], content: { text }, ...response },
  };
}
const asking = JSON.stringify({ messages: [{ role: "user", content: "Hi" }] });

describe("a lone response", () => {
  const stream = sse([" 你好\n", "😀 "]);
  test.each([
    ["as it is", stream],
    ["with a BOM and CRLF", `\uFEFF${stream.replaceAll("\n", "\r\n")}`],
    ["in UTF-16", Buffer.from(`\uFEFF${stream}`, "utf16le")],
  ])("gives its answer exactly, %s", async (_, contents) => {
    for (const script of [declared, plain]) expect(await lone(script, CHAT, contents)).toBe(" 你好\n😀 ");
  });

  test("gives a reason, and never a part of an answer", async () => {
    expect(await lone(declared, CHAT, "<html>")).toMatch(/^no: Not understood/);
    expect(await lone(declared, CHAT, sse(["Half"], false))).toMatch(/^no: Stopped/);
    expect(await lone(plain, CHAT, sse([block("1").slice(0, -9)]))).toMatch(
      /^no: Unfinished: a Code Mode block/,
    );
    expect(await lone(handsOff, SOCKET, "One\ntwo")).toMatch(/^no: Unfinished/);
    expect(await lone(handsOff, SOCKET, "One\nbad\nthree.")).toMatch(/^no: .*unknown frame/);
    await expect(lone(declared, "https://a.example/else", stream)).rejects.toThrow("repairNotWatched");
  });

  test("travels as the watch rules say", async () => {
    const long = `${"😀é".repeat(5000)}.`;
    expect(await lone(handsOff, "https://a.example/poll", long)).toBe(long);
    expect(await lone(handsOff, SOCKET, "One \r\ntwo.\r\n")).toBe("One two.");
    expect(await lone(handsOff, "https://a.example/bytes", Uint8Array.of(255, 254, 13, 10, 0))).toBe(
      "255,254,13,10,0",
    );
  });

  test("reaches a plain script by whichever transport it expects", async () => {
    expect(
      await lone(fixture("declared-last.js"), "https://a.example/generate", '{"piece":"A"}\n{"piece":"B"}'),
    ).toBe("AB");
    expect(await lone(fixture("class-instance.js"), SOCKET, '{"say":"A"}\n{"say":"B"}\n')).toBe("AB");
  });
});

describe("a HAR file", () => {
  test("gives the last turn's answer, among other traffic and in base64", async () => {
    const content = { text: Buffer.from(sse(["第二"])).toString("base64"), encoding: "base64" };
    const entries = [
      entry(CHAT, asking, sse(["First"])),
      entry("data:image/png;base64,AAAA", "", ""),
      entry(CHAT, asking, "", { content }),
      entry(CHAT, '{"task":"title"}', sse(["A title"])),
      entry("https://a.example/log", "{}", "", { status: 500 }),
    ];
    for (const script of [declared, plain]) expect(await har(script, ...entries)).toBe("第二");
  });

  test("does not fall back on an earlier turn when the last has no answer", async () => {
    const after = (last: object) => har(declared, entry(CHAT, asking, sse(["First"])), last);
    expect(await after(entry(CHAT, asking, "", { status: 429 }))).toMatch(/^no: Rate-limited/);
    expect(await after(entry(CHAT, asking, undefined))).toMatch(/^no: .*has no body in this file/);
    expect(await after(entry(CHAT, asking, "{}"))).toMatch(/^no: Not understood/);
  });

  test("a broken connection gives no answer, even where the script cannot tell", async () => {
    const broken = entry(CHAT, asking, sse(["Half"], false), { _error: "net::ERR_CONNECTION_RESET" });
    expect(await har(plain, broken)).toMatch(/^no: Failed/);
  });

  test("frames of a socket that opened first are read after the send, with its state", async () => {
    const frames = [
      { type: "receive", time: 1, data: "Old." },
      { type: "send", time: 6, data: "t1 mine" },
      { type: "receive", time: 7, data: "t1New " },
      { type: "receive", time: 8, data: "t2Other." },
      { type: "receive", time: 9, opcode: 2, data: btoa("t1answer.") },
    ];
    const socket = { ...entry(SOCKET, "", undefined, { status: 101 }), _webSocketMessages: frames };
    expect(await har(handsOff, socket, entry("https://a.example/poll", "t1", "ok", { second: 5 }))).toBe(
      "New answer.",
    );
  });

  test("names what it holds when none of it is watched", async () => {
    expect(await har(declared, entry("https://a.example/v2/talk?x=1", asking, "…"))).toMatch(
      /not watched.*POST https:\/\/a.example\/v2\/talk\./,
    );
  });
});
