// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these strings are code.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { prepare } from "../../../src/core/code-mode/prepare/prepare.ts";
import { checkArguments, undeclaredArguments } from "../../../src/core/mcp/arguments.ts";
import { exactJson, markLongIntegers } from "../../../src/core/mcp/exact-json.ts";
import { joinBlock } from "../../../src/core/protocol/sections.ts";
import { makeServer, makeTool, objectSchema } from "../../support/manifest.ts";
import { textResult, useRunner } from "./harness.ts";

const { run, text } = useRunner();
const { raw } = String;
const withTexts = (code: string, texts: Record<string, string>) =>
  joinBlock({ code, sections: Object.entries(texts).map(([name, text]) => ({ name, text })) });

/** The outcome, and the JSON of each call's arguments as it would leave. */
async function sending(code: string, result: any = textResult("old"), overrides = {}) {
  const sent: string[] = [];
  const callTool = async ({ args }) => {
    sent.push(exactJson(args));
    return result;
  };
  return { ...(await run(code, { callTool, ...overrides })), sent };
}

describe("a text section", () => {
  it("reaches the tool as it is", async () => {
    const property = fc.asyncProperty(
      fc.string({ unit: fc.constantFrom(..."a\\`${}'\"\n\r\t 文😀\0") }),
      async (line) => {
        const { sent } = await sending(withTexts("tools.s.echo({ v: texts.a })", { a: `${line}\n` }));
        expect(sent).toEqual([JSON.stringify({ v: `${line}\n` })]);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it("is no pattern when it replaces a string", async () => {
    const code =
      "['x'.replace('x', texts.a), 'x'.replaceAll('x', texts.a.trim()), 'x'.replace(/x/, '$&$&')].join()";
    expect(await text(withTexts(code, { a: "echo $$ $& $'\n" }))).toBe("echo $$ $& $'\n,echo $$ $& $',xx");
  });

  it.each(["await tools.s.echo(); texts.b", "const { b } = texts", "texts['b' + '']"])(
    "that `%s` lacks is an error that shows the form",
    async (code) => {
      const { text, sent } = await sending(withTexts(code, { a: "1\n" }));
      expect(text).toMatch(/^UnknownText: .*"b". It has: a\..*CHAT_PLUS_TEXT b in square brackets/s);
      expect(sent).toEqual([]);
    },
  );

  it("is refused where its end is in doubt, and noted where it is not used", async () => {
    expect(await text("run()\n[CHAT_PLUS_TEXT a]\n```\nx")).toMatch(/^TextSectionError.*\nFix: Nothing ran/);
    expect(await text(withTexts("1", { a: "" }))).toBe("1\n\nNote: The code does not use texts.a.");
  });
});

describe("a literal", () => {
  const refusal = (literal: string) =>
    (prepare(`const dir = 1, x = 2;\nf({ v: ${literal} })`, []) as any).refusal;

  it.each([
    raw`"C:\new\table.txt"`,
    raw`"C:\Users\me"`,
    raw`"C:\users\me"`,
    raw`"D:\temp"`,
    raw`"C:\\work\new.txt"`,
    raw`"type c:\tools\readme.md now"`,
    raw`".\tests\run"`,
    raw`"%APPDATA%\npm\node.exe"`,
    raw`"C:\2024"`,
    raw`"C:\rust projects"`,
    raw`"D:\x64"`,
    raw`"\\nas\temp"`,
    raw`"echo 'it'\''s'"`,
    raw`"D:\文档"`,
    raw`{ path: "src\new.ts" }`,
    raw`{ outDir: dir + "\release" }`,
    raw`new RegExp("\d+")`,
    raw`"\bword\b"`,
    raw`"sed 's/a/\1/'"`,
    raw`"a\.b"`,
    raw`'print("say \"hi\"")'`,
    "`\\d+`",
    "`\\frac{1}{2}`",
    "`\\begin{x}`",
    "`a \\times b`",
    "`$a \\to b$`",
    '`echo "${1}"`',
    "`gcc \\\n  a.c`",
    '`import os\nprint("a\\nb")`',
    "`echo ${HOME}`",
    "`curl ${URL}`",
    "`${1:-x}`",
    "`${#list[@]}`",
    "`${{ secrets.KEY }}`",
    "`Run `npm test` now`",
    "`a\n```js\nb\n```\n`",
    "`use `*` here`",
    "`the `.env` file`",
    "String.raw`a \\` b`",
    '"two\nlines"',
  ])("%s is refused, with the text section as the fix", (literal) => {
    expect(refusal(literal)?.fix).toContain("text section");
  });

  it.each([
    raw`"a\nb\tc\r\n\/ \u00e9 \u{1F600} \x41 \\d \" \' \0"`,
    raw`"C:\\new\\table.txt\n"`,
    raw`"\b\f\v"`,
    raw`"\x1b[0m \033[0m"`,
    raw`"Q:\nwhat\nA:\nthis"`,
    raw`"Plan C:\nrun the tests"`,
    raw`"for i in d:\n\treturn i"`,
    raw`"except E as e:\n\tpass"`,
    raw`"git add .\ngit commit"`,
    raw`"cd C:\\app\nnpm test"`,
    raw`"node_modules\ndist\nnpm.log"`,
    raw`"name\text\tan\n$5\top"`,
    raw`"print(\"a\")\nprint('b')\n"`,
    raw`'{"a": "b\\n"}\n'`,
    raw`'it\'s "a"\n"b"'`,
    raw`{ file: "one\ntwo" }`,
    raw`{ paths: x.split("\n") }`,
    raw`/\d+\.\w/g`,
    "`a\\n${x}\\t\\` \\${HOME} $\\{y\\} \\$z`",
    "`name: \"${x}\"\\n\nit's\\nit's`",
    "`\\\nfirst line`",
    "`${'`'} ${x.a} ${[1].map((n) => `${n}`)}` + `b`",
    "String.raw`C:\\new\\d${x}`",
  ])("%s runs", (literal) => {
    expect(refusal(literal)).toBeUndefined();
  });

  it("that JSON.stringify wrote runs, whatever its quotes and backslashes", () => {
    const property = fc.property(fc.string({ unit: fc.constantFrom(..."ant\\\n\t\"'`$:.{} ") }), (value) => {
      // One word after `.\` is taken for a relative path, as in ".\tests".
      fc.pre(!/^\.\.?[\n\t][^ ]+$/.test(value));
      expect(refusal(JSON.stringify(value))).toBeUndefined();
    });
    fc.assert(property, { seed: 2, numRuns: 3000 });
  });

  it("is refused before any call, with its line and the cause", async () => {
    const { text, sent } = await sending(
      `await tools.s.echo();\n${raw`tools.s.echo({ v: "C:\new\t.txt" })`}`,
    );
    expect(text).toMatch(/^EscapeError: .*\\n would become a line break\.\nLine 2: .*\nFix: Nothing ran/);
    expect(sent).toEqual([]);
  });

  it.each(["print(1)", "tools.s.echo({ v: True })", "import os\nos.x", "# list\n1", "for x in y:\n  x"])(
    "of Python, as in %j, is called that",
    async (code) => expect(await text(code)).toContain("not Python"),
  );
});

describe("a result that is used as text", () => {
  it.each([
    'old + "\\nmore"',
    "`${old}\\nmore`",
    '[{ ...old }, "more"].join("\\n")',
    'old.replace(/$/, "\\nmore")',
  ])("is its text in %s", async (value) => {
    const { sent } = await sending(`const old = await tools.s.echo(); tools.s.echo({ v: ${value} })`);
    expect(sent[1]).toBe('{"v":"old\\nmore"}');
  });

  it("is its text after a stay in state, and where a string belongs", async () => {
    const { state } = await sending("state.old = await tools.s.echo()");
    const code =
      "await tools.s.echo({ v: state.old + '!' }); tools.files.read_text_file({ path: state.old })";
    expect((await sending(code, undefined, { state })).sent).toEqual(['{"v":"old!"}', '{"path":"old"}']);
  });

  it.each([
    ["({}) + 'x'", "[object Object]"],
    ["`${sleep(0)}`", "Put await"],
    ["0 / 0", "NaN"],
    ["/a/", "RegExp"],
    ["Number('1234567890123456789')", "rounded"],
  ])("is not all that is watched: %s is never sent", async (value, cause) => {
    expect(await sending(`tools.s.echo({ v: ${value} })`)).toMatchObject({
      sent: [],
      text: expect.stringContaining(cause),
    });
  });

  it("leaves alone a text that says [object Object] by itself", async () => {
    expect(
      (await sending("tools.s.echo({ v: '[object Object]' + [1] + new Date(0).getTime() })")).status,
    ).toBe("ok");
  });
});

describe("a long integer", () => {
  const ID = "1234567890123456789";
  const json = `{"id":${ID}}`;

  it.each([
    ["r.data.id", textResult(json)],
    ["JSON.parse(r.text).id", textResult(json)],
    ["JSON.parse(JSON.stringify(r.data)).id", textResult(json)],
    ["structuredClone(r.data).id", { content: [], structuredContent: JSON.parse(markLongIntegers(json)) }],
    [`BigInt(Object.keys({ ${ID}: 1 })[0])`, textResult("")],
    [`r.data.id === ${ID} && ${ID}`, textResult(json)],
  ])("goes from %s through state to an argument", async (value, result) => {
    const { state, text } = await sending(
      `const r = await tools.s.echo(); state.id = ${value}; ({ id: state.id })`,
      result,
    );
    expect(text).toBe(json);
    const { sent } = await sending(
      "tools.s.echo({ id: state.id, text: `${state.id}`, next: -state.id - 1n })",
      result,
      { state },
    );
    expect(sent).toEqual([`{"id":${ID},"text":"${ID}","next":-1234567890123456790}`]);
  });

  it("passes as an integer, and leaves round numbers and sums alone", async () => {
    const tool = makeTool("t", { inputSchema: objectSchema({ id: { type: "integer" } }) });
    expect(() => checkArguments(tool, JSON.parse(markLongIntegers(json)))).not.toThrow();
    expect(await text(`const wei = 1000000000000000000; [5e18 / wei, Math.round(${ID} / wei)]`)).toBe(
      "[5,1]",
    );
    expect(await text(`const id = ${ID}; id / 2`)).toContain("Fix: A long integer is a BigInt");
  });
});

describe("an undeclared argument", () => {
  const edits = { type: "array", items: objectSchema({ from: { type: "string" } }) };
  const properties = { command: { type: "string" }, edits, env: { type: "object" } };

  it.each([
    [objectSchema(properties), ["cwd", "edits[0].all"]],
    [{ ...objectSchema(properties), additionalProperties: {} }, ["edits[0].all"]],
    [
      { $ref: "#/$defs/a", $defs: { a: { allOf: [objectSchema(properties), objectSchema({ cwd: {} })] } } },
      ["edits[0].all"],
    ],
    [objectSchema({}), ["command", "cwd", "edits", "env"]],
    [{ type: "object" }, []],
  ])("is named (%#)", (inputSchema, names) => {
    const args = { command: "ls", cwd: "/", edits: [{ from: "a", all: true }], env: { A: 1 } };
    expect(undeclaredArguments(makeTool("t", { inputSchema }), args)).toEqual(names);
  });

  it("is flagged once in the result", async () => {
    const manifest = [makeServer("s", [makeTool("run", { inputSchema: objectSchema(properties, []) })])];
    expect(await text("for (const cwd of 'ab') await tools.s.run({ cwd }); 1", { manifest })).toMatch(
      /^1\n\nNote: tools\.s\.run does not declare "cwd"\. [^\n]*$/,
    );
  });
});
