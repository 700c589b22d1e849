import { describe, expect, it } from "vitest";
import { MAX_RESPONSE_BYTES } from "../../../src/core/adapter/watch.ts";
import { translate } from "../../../src/core/i18n/catalogues.ts";
import { noticeOf } from "../../../src/core/i18n/notice.ts";
import { scriptWith, useAdapterSandbox } from "../../support/adapter.ts";

const load = useAdapterSandbox();
const exchange = { source: "fetch", url: "https://chat.test/api", method: "POST", headers: {} } as const;
const failure = (work: Promise<unknown>) =>
  work.then(
    () => "no failure",
    (error) => translate(noticeOf(error)),
  );

function transform(body: string, state = "{}") {
  const request = { ...exchange, body: { text: "hello" } };
  const adapter = load(scriptWith({ transformRequest: body }));
  return adapter.transformRequest({ request, injectionText: "RULES", injectionMode: "system", state });
}

async function extract(body: string, text = "") {
  const responses = [{ ...exchange, status: 200, requestText: "", body: { text } }];
  return (await load(scriptWith({ extractResponse: body })).extractResponse({ responses, state: "{}" }))
    .answers;
}

/** The value of an expression inside a hook, where `P` is the protocol. */
async function evaluate(expression: string) {
  const body = `const P = ctx.protocol; return { matched: true, responseContentPreview: JSON.stringify(${expression}) };`;
  return JSON.parse((await extract(body))[0]!.text);
}

describe("loading a script", () => {
  it("allows declarations before and after the return", async () => {
    const script = `const a = "A";\n${scriptWith().replace('"Test"', "a + b + c()")}\nconst b = "B";\nfunction c() { return "C"; }`;
    expect((await load(script).meta()).adapterName).toBe("ABC");
  });

  it.each([
    ["const a = 1;\nconst = 2;", /line 2: Unexpected token/],
    ["\n\nmissing();", /load, at line 3: ReferenceError/],
    ["return 7;", /must return an object/],
    ["return { meta: {}, transformRequest() {} };", /lacks the function .*extractResponse/],
    [scriptWith({}, { contractVersion: 1 }), /contractVersion/],
    [scriptWith({}, { watch: [{ url: "(", role: "send" }] }), /watch.url: not a valid regular expression/],
  ])("names the fault in %j", async (script, message) => {
    expect(await failure(load(script).meta())).toMatch(message);
  });

  it("gives each realm its own variables", async () => {
    const script = `globalThis.count = (globalThis.count ?? 0) + 1;\n${scriptWith().replace('"Test"', "String(count)")}`;
    await load(script).meta();
    expect((await load(script).meta()).adapterName).toBe("1");
  });

  it("has the web's text globals, and no way out", async () => {
    expect(await evaluate('[new URLSearchParams("a=%E2%82%AC").get("a"), atob("aGk=")]')).toEqual([
      "€",
      "hi",
    ]);
    const names = [
      "fetch",
      "XMLHttpRequest",
      "WebSocket",
      "importScripts",
      "chrome",
      "browser",
      "process",
      "postMessage",
    ];
    expect(await evaluate(`${JSON.stringify(names)}.filter((name) => name in globalThis)`)).toEqual([]);
  });
});

describe("transformRequest", () => {
  it("returns the rewrite, the user's text and the changed state", async () => {
    const output = await transform(
      `ctx.state.seen++;
       const bodyText = helpers.buildInjectedText(ctx.injectionText, ctx.bodyText, ctx.injectionMode);
       return { applied: true, bodyText, url: "/other", requestMessagePreview: ctx.bodyText };`,
      '{"seen":1}',
    );
    expect(output).toMatchObject({ isSend: true, userText: "hello", state: '{"seen":2}' });
    expect(output.rewrite).toMatchObject({
      url: "https://chat.test/other",
      body: { text: "[CHAT_PLUS_INJECTION_BEGIN]\nRULES\n[CHAT_PLUS_INJECTION_END]\n\nhello" },
    });
  });

  it("takes an unapplied result for no rewrite and no send", async () => {
    expect(await transform('return { applied: false, bodyText: "x" };')).toMatchObject({
      isSend: false,
      rewrite: null,
    });
  });

  it.each([
    ['return { applied: true, bodyText: "", url: "https://other.test/" };', /must keep the request's origin/],
    ["return { applied: true };", /no bodyText/],
    ["return { applied: true, bodyText: {} };", /bodyText: .*expected string/],
    ["null.text;", /transformRequest, at line 3: TypeError/],
    ["for (;;);", /transformRequest ran past its limit of 1 s/],
  ])("refuses %s", async (body, message) => {
    expect(await failure(transform(body))).toMatch(message);
  });
});

describe("extractResponse", () => {
  it("ignores further keys, and the text of an unmatched result", async () => {
    const cyclic =
      'const result = { matched: true, responseContentPreview: "hi" }; result.self = result; return result;';
    expect(await extract(cyclic)).toEqual([{ text: "hi", ending: null, detail: "", id: null }]);
    expect(await extract('return { matched: false, responseContentPreview: "hi" };')).toEqual([]);
  });

  it("takes a response of the largest size", async () => {
    const body = "return { matched: true, responseContentPreview: String(ctx.responseText.length) };";
    const [answer] = await extract(body, "x".repeat(MAX_RESPONSE_BYTES));
    expect(answer?.text).toBe(String(MAX_RESPONSE_BYTES));
  });
});

describe("helpers", () => {
  const code = "P.codeMode.begin + ' a() ' + P.codeMode.end";
  const result = "P.toolResult.begin + 'r' + P.toolResult.end";

  it.each([
    ['helpers.buildInjectedText("I", "o", "raw")', "I\n\no"],
    [
      '(once => once === helpers.buildInjectedText("I", once, "system"))(helpers.buildInjectedText("I", "o", "system"))',
      true,
    ],
    ['[helpers.text.toText(null), helpers.text.toText(" a "), helpers.text.toText(0)]', ["", "a", "0"]],
    ['[helpers.json.parse("{"), helpers.parseJson("[1]")]', [null, [1]]],
    [
      'helpers.stream.readSseEvents("event: a\\r\\ndata: 1\\r\\n\\r\\n: note\\ndata: x\\ndata: y")',
      [
        { event: "a", dataText: "1", json: 1 },
        { event: "message", dataText: "x\ny", json: null },
      ],
    ],
    [
      "[{ v: [1] }, { ops: [2] }, { v: { ops: [3] } }, { v: 4 }, null].map(helpers.stream.readPatchOperations)",
      [[1], [2], [3], [], []],
    ],
    [
      `(({ source, ...raw }) => raw)(helpers.protocol.readBlocks(${code} + ${result}, P))`,
      { toolCallRaw: "", toolResultRaw: "r", codeModeRaw: "a()" },
    ],
    [
      '["readWrappedBlock", "stripWrappedBlock", "hasCompleteWrappedBlock"].map((name) => helpers.protocol[name]("a< b >c", "<", ">"))',
      ["b", "ac", true],
    ],
    [`[${code}, "x"].map((text) => helpers.protocol.containsProtocolBlock(text, P))`, [true, false]],
    [
      `[${code}, ${code} + P.toolCall.begin].map((text) => helpers.protocol.hasIncompleteProtocolBlock(text, P))`,
      [false, true],
    ],
    [`helpers.protocol.stripProtocolArtifacts("a" + ${result} + "b " + P.codeMode.begin + "tail", P)`, "ab"],
    [
      `[${result}, ${result} + "x", ${result} + ${result}].map((text) => helpers.protocol.isPureToolResultMessage(text, P))`,
      [true, false, false],
    ],
    [
      '["Code Mode result: ok\\nerror", "Code Mode result: error", "Error: no", "fine"].map(helpers.protocol.inferToolResultTone)',
      ["success", "error", "error", "success"],
    ],
    ['helpers.protocol.escapeRegExp("[a].*")', "\\[a\\]\\.\\*"],
    ['[" a ", ["b", "", 3], null].map(helpers.plans.normalizeSelectors)', [["a"], ["b"], []]],
    [
      'helpers.plans.validateDom({ composerText: "x", input: {}, send: { mode: "click" } }).errors',
      ["input.selectors is empty", "send.selectors is empty"],
    ],
  ])("%s", async (expression, expected) => {
    expect(await evaluate(expression)).toEqual(expected);
  });
});
