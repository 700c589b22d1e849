import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { makeServer, makeTool } from "../../support/manifest.ts";
import { useRunner } from "./harness.ts";

const { run, text } = useRunner();
const json = async (code, overrides?) => JSON.parse(await text(code, overrides));

describe("the globals", () => {
  it("are the language's and the documented ones, and nothing else", async () => {
    const names = await json("Object.getOwnPropertyNames(globalThis)");
    const standard = new Set(runInNewContext("Object.getOwnPropertyNames(globalThis)"));
    for (const name of ["InternalError", "Iterator", "Float16Array"]) standard.add(name);
    standard.delete("console");
    expect(
      names
        .filter((name) => !standard.has(name))
        .sort()
        .join(" "),
    ).toBe(
      "TextDecoder TextEncoder URL URLSearchParams atob btoa console resources results sleep state structuredClone texts toolDocs tools",
    );
  });

  it("do not carry over from one block to the next", async () => {
    await run("globalThis.left = 1; Array.prototype.left = 1");
    expect(await text("typeof left + typeof [].left")).toBe("undefinedundefined");
  });

  it.each([
    "new URL('../a?x=1 2#h', 'https://例え.test/b/c').href",
    "String(new URLSearchParams({ q: '文 &' }))",
    "btoa('\\xff\\x00a') + atob('aGk')",
    "[...new TextEncoder().encode('文😀\\ud800')].join()",
    "new TextDecoder().decode(new Uint8Array([0xef, 0xbb, 0xbf, 0xe6, 0x96, 0x87, 0xff]))",
    "new TextDecoder('utf-16le').decode(new Uint8Array([0x87, 0x65]))",
    "String(structuredClone({ m: new Map([[1, new Date(5)]]) }).m.get(1).getTime())",
    "new Date(0).toLocaleString('en-US', { timeZone: 'Asia/Tokyo' })",
    "new Date(0).toLocaleTimeString('zh-CN', { timeZone: 'America/New_York', hour12: false })",
    "new Date(0).toLocaleDateString(undefined, { timeZone: 'Pacific/Honolulu', weekday: 'long' })",
    "(1234.5).toLocaleString('de-DE', { style: 'currency', currency: 'EUR' })",
    "['a10', 'a9'].sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).join()",
  ])("give what Node gives for %s", async (code) => {
    expect(await text(code)).toBe(new Function(`return ${code}`)());
  });
});

describe("a returned value", () => {
  it.each([
    ["const a = { n: 1 }; a.self = [a]; a", '{"n":1,"self":["[Circular]"]}'],
    ["const a = {}; [a, a]", "[{},{}]"],
    ["const m = new Map(); m.set('m', m)", '{"Map":[["m","[Circular]"]]}'],
    [
      "[2n ** 64n, NaN, new Set([1]), /a/g, new Uint8Array(2)]",
      '[18446744073709551616,"NaN",{"Set":[1]},"/a/g",[0,0]]',
    ],
    ["new RangeError('no', { cause: 'why' })", "RangeError: no (cause: why)"],
    ["[sleep(0)]", '["[Promise: put await before the call]"]'],
    ["''", "(an empty string)"],
    ["null", "null"],
    ["console.warn('%d of', 1, { a: 2 }); 0", '0\n\nLogs:\n[warn] 1 of {"a":2}'],
  ])("of `%s` is readable", async (code, expected) => {
    expect(await text(code)).toBe(expected);
  });

  it("shows source code inside an object as text, and no colour codes", async () => {
    const source = 'def f():\n    return "```"\n';
    expect(await text(`({ a: [${JSON.stringify(source)}], b: "x\\ny", c: "\\x1b[31mred" })`)).toBe(
      `{"a":[\n\`\`\`\`\n${source}\n\`\`\`\`\n],"b":"x\\ny","c":"red"}`,
    );
  });

  it("is cut off where it nests too deeply", async () => {
    expect(await text("let a = []; for (let i = 0; i < 5000; i++) a = [a]; a")).toContain(
      "[Nested too deeply]",
    );
  });

  it("is exact when it is JSON", async () => {
    const property = fc.asyncProperty(fc.jsonValue(), async (value) => {
      const source = JSON.stringify([value]);
      expect(await text(`JSON.parse(${JSON.stringify(source)})`)).toBe(source);
    });
    await fc.assert(property, { seed: 5, numRuns: 60 });
  });

  it("comes with every log line, in order", async () => {
    const lines = Array.from({ length: 12_000 }, (_, n) => n).join("\n");
    expect(await text("for (let n = 0; n < 12000; n++) console.log(n)")).toBe(`Logs:\n${lines}`);
  });
});

describe("state", () => {
  it("lasts into the next block, even past an error", async () => {
    const { state } = await run("state.n++; state.r = await tools.s.echo({ a: 1 }); null.x", {
      state: '{"n":1}',
    });
    expect(await json("[state.n, state.r.data]", { state })).toEqual([2, { a: 1 }]);
  });

  it.each(["state.self = state", "state.m = new Map()", "state = 5"])(
    "stays as it was after `%s`",
    async (code) => {
      expect(await run(code, { state: '{"n":1}' })).toMatchObject({
        state: '{"n":1}',
        text: expect.stringContaining("changes to state were not kept"),
      });
    },
  );

  it("starts empty when what was stored is not an object", async () => {
    expect(await text("state", { state: "{broken" })).toBe("{}");
  });
});

describe("toolDocs", () => {
  it.each([
    "'files.read_text_file'",
    "'tools.files.read_text_file'",
    "'read_text_file'",
    "tools.files.read_text_file",
  ])("describes %s", async (ref) => {
    expect(await json(`toolDocs.describe(${ref})`)).toMatchObject({
      description: "Read a file. It must be text.",
      signature: expect.stringContaining("(args: { path: string })"),
      template: 'await tools.files.read_text_file({ path: "" })',
      inputSchema: { required: ["path"] },
    });
  });

  it("offers the nearest name for an unknown one", async () => {
    expect(await text("toolDocs.describe('s.getSum')")).toContain("The nearest is:\ntools.s.get_sum(");
  });

  it("reaches what the instructions had no room for: one of 10,000 tools, and a server's notes", async () => {
    const tools = Array.from({ length: 10_000 }, (_, n) => makeTool(`tool_${n}`));
    const manifest = [{ ...makeServer("big", tools), instructions: "Notes" }];
    const code = `[(await toolDocs.search("tool 9999"))[0], (await toolDocs.describe("big")).instructions, await tools.big.tool_9999()]`;
    expect(await json(code, { manifest })).toEqual(["tools.big.tool_9999()", "Notes", "{}"]);
  });

  it("searches names first, then descriptions", async () => {
    expect(await json("toolDocs.search('folder, Sum')")).toEqual([
      "tools.s.get_sum()",
      "tools.files.list_directory({path}) Show what a folder holds",
    ]);
  });
});

describe("results.get", () => {
  it("gives a kept result, and explains a missing one", async () => {
    const readResult = async (id) => (id === "r1" ? "whole\0text" : undefined);
    expect(await text("[await results.get('r1')]", { readResult })).toBe('["whole\\u0000text"]');
    expect(await text("results.get('r2')", { readResult })).toContain('No result "r2" is kept');
  });
});

describe("a locale", () => {
  it("with an unknown time zone is an error", async () => {
    expect(await text("new Date().toLocaleString('en', { timeZone: 'Mars/Base' })")).toMatch(/^RangeError/);
  });
});
