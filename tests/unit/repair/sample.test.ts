import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { scriptTemplate } from "../../../src/companion/cli/adapter/template.ts";
import { bytesOf } from "../../../src/core/adapter/sample/bodies.ts";
import { readSample } from "../../../src/core/adapter/sample/format.ts";
import { openMarkup } from "../../../src/core/adapter/sample/markup.ts";
import { Scrubber } from "../../../src/core/adapter/sample/scrubber.ts";
import { runSample } from "../../../src/core/adapter/sample/verdicts.ts";
import { writeSample } from "../../../src/core/adapter/sample/write.ts";
import { takeSnapshot } from "../../../src/core/adapter/snapshot/take.ts";
import { translate } from "../../../src/core/i18n/catalogues.ts";
import { block } from "../../support/scripted-model.ts";
import { load, sse } from "./support.ts";

const SECRET = "PLANTED0123456789abcdefghij";
const ANSWER = `Certainly <b>.\n${block("return 1;")}`;

test.each([
  `{"access_token": "${SECRET}"}`,
  `{"user":{"password":"a \\" ${SECRET}"}}`,
  `{"sessionId":"${SECRET}","recaptchaV3Token":"${SECRET}x","apiKey":"${SECRET}y"}`,
  JSON.stringify([JSON.stringify([JSON.stringify({ token: SECRET })])]),
  `f.req=${encodeURIComponent(JSON.stringify({ authToken: SECRET }))}&b=1`,
  `f.req=hello&at=${SECRET}%3A17&`,
  `{"link":"wss://a.example/ws?x=1\\u0026signature=${SECRET}"}`,
  `["eyJhbGciOiJIUzI1NiJ9.${SECRET}.c2ln"]`,
  `{"h":["Bearer ${SECRET}"]}`,
  `see https://me:${SECRET}@a.example/ and sk-${SECRET}z`,
])("%s loses its secret and keeps its length", (text) => {
  const scrubbed = new Scrubber("").text(text);
  expect(scrubbed).not.toContain("PLANTED");
  expect(scrubbed).toHaveLength(text.length);
});

test("what a repair needs is not taken for a secret", () => {
  const text =
    '{"author":"assistant-1","max_tokens":"40960000","token":"_CODE_MODE","key":"answer_text","design":"wide-page"}';
  const url =
    "https://a.example/kimi.gateway.chat.v1.ChatService/Chat?chat_id=0b1e7c52-9a4f-4c0e-8d53-2f6a1c9e7b10&RID=rpc";
  const scrubber = new Scrubber(ANSWER);
  expect([scrubber.text(text), scrubber.url(url)]).toEqual([text, url]);
});

test("a webhook's UUID is masked wherever it is, and stays a UUID", () => {
  const id = "0b1e7c52-9a4f-4c0e-8d53-2f6a1c9e7b10";
  const scrubber = new Scrubber("");
  const mask = "00000000-0000-4000-8000-000000000001";
  expect(scrubber.url(`https://a.example/webhook/${id}/chat`)).toBe(`https://a.example/webhook/${mask}/chat`);
  expect(scrubber.text(`{"hook":"${id}"}`)).toBe(`{"hook":"${mask}"}`);
});

test("a binary frame keeps every byte but the secret's", () => {
  const frame = (token: string) =>
    Buffer.concat([Buffer.of(0, 0, 0, 0, 200, 255), Buffer.from(`{"字":1,"token":"${token}"}`)]);
  const scrubbed = new Scrubber("").body({ base64: frame(SECRET).toString("base64") });
  expect(Buffer.from(bytesOf(scrubbed))).toEqual(frame("1".padStart(SECRET.length, "x")));
});

function snapshotOf(html: string) {
  const { document } = parseHTML(`<html><body>${html}</body></html>`);
  return takeSnapshot({ whole: [document.body], bare: [], selectors: [], skip: () => false }).snapshot;
}

function exchange(id: string, url: string, sent: string, type: string, chunks: string[]) {
  const target = { source: "fetch", method: "POST", url };
  const headers = { "content-type": type, "x-proof": "HEADER0123456789" };
  const response = (text: string) => ({ ...target, status: 200, headers, requestText: "", body: { text } });
  return [
    { type: "request", id, rewritable: false, request: { ...target, headers, body: { text: sent } } },
    ...chunks.map((text) => ({ type: "chunk", id, response: response(text) })),
    { type: "closed", id, response: response(""), closing: "complete" },
  ].map((event) => ({ watched: false, event }));
}

const stream = `data: {"resume_token":"SPLIT0123456789"}\n\n${sse([ANSWER])}`;
const text = writeSample(
  {
    url: "https://a.example/c/1#access_token=FRAGMENT0123",
    startUrl: "https://a.example/",
    adapter: null,
    state: '{"seen":["r1"],"resumeToken":"STATE0123456789"}',
    message: "Greetings",
    events: [
      ...exchange("0", "https://a.example/rpc", `data=${btoa("\n\tGreetings\u0010\u0001")}`, "text/plain", [
        "ok",
      ]),
      ...exchange("1", "https://a.example/api/me", "{}", "application/json", [
        '{"name":"ACCOUNT","jwt":"LEARNT0123456789"}',
      ]),
      ...exchange(
        "2",
        `https://a.example/chat/completions?a_bogus=${SECRET}`,
        JSON.stringify({
          a: "COOKIE0123456789",
          b: "LEARNT0123456789",
          messages: [{ role: "user", content: "Greetings" }],
        }),
        "text/event-stream",
        [stream.slice(0, 26), stream.slice(26)],
      ),
    ],
    bubbles: snapshotOf(
      `<p data-role="user" onclick="HANDLER">Greetings</p><pre data-role="assistant">${ANSWER.replace("<", "&lt;")}</pre><img src="/a.png?sig=IMAGE0123456"><script>INLINE</script>`,
    ),
    composer: snapshotOf(
      '<form data-csrf="ATTRIBUTE"><input type="hidden" value="HIDDEN"><textarea></textarea><button type="submit"></button></form>',
    ),
    ...{ sendKey: null, busy: [], idle: snapshotOf("") },
    stored: [["sid", "COOKIE0123456789"]],
  } as any,
  new Date(),
);

async function judge(script: string) {
  const { verdicts, answer } = await runSample(load(script), readSample(text));
  return [
    ...Object.values(verdicts).map(({ severity, cause }) => `${severity}: ${translate(cause)}`),
    answer,
  ];
}

test("a sample holds no secret, wherever it was, and no body of other requests", () => {
  expect(text).not.toMatch(
    /PLANTED|STATE|HEADER|SPLIT|FRAGMENT|ACCOUNT|LEARNT|COOKIE|HANDLER|IMAGE|INLINE|ATTRIBUTE|HIDDEN/,
  );
  expect(readSample(text).state.seen).toEqual(["r1"]);
  expect(readSample(text).otherRequests).toEqual(["POST https://a.example/api/me"]);
});

test("all four hooks run on a sample", async () => {
  expect(await judge(scriptTemplate("a.example"))).toEqual([
    "ok: Put the instructions into https://a.example/chat/completions.",
    `ok: Read an answer of ${ANSWER.length} characters. Code Mode blocks: 1.`,
    "ok: Found the bubbles. User: 1, assistant: 1, with cards: 1.",
    'ok: Found the composer with form textarea, and sends by form button[type="submit"].',
    ANSWER,
  ]);
});

test("the command finds a button by its icon's link, as a browser does", () => {
  const { queryAll: select } = openMarkup(
    "<html><body><button><svg><use xlink:href='#up'></use></svg></button></body></html>",
  );
  expect(["#up", "#down"].map((icon) => [...select(`button:has(use[*|href="${icon}"])`)].length)).toEqual([
    1, 0,
  ]);
});

test("each hook that no longer fits says so", async () => {
  const outdated = scriptTemplate("a.example")
    .replace("/chat/completions", "/old")
    .replace('="assistant"', '="bot"')
    .replace('"submit"', '"send"');
  expect(await judge(outdated)).toEqual([
    "error: Took no request for a send. The message is in: POST https://a.example/rpc, POST https://a.example/chat/completions",
    expect.stringMatching(/^error: URL not watched/),
    expect.stringMatching(/^error: assistantSelectors match nothing/),
    expect.stringMatching(/^error: The send selectors match nothing/),
    undefined,
  ]);
});
