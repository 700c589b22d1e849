import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { useRunner } from "./harness.ts";

const { run, text } = useRunner();

async function received(code) {
  let received: unknown;
  const callTool = async ({ args }) => {
    received = args.v;
    return { content: [] };
  };
  expect(await run(code, { callTool })).toMatchObject({ status: "ok" });
  return received;
}

describe("code that parses", () => {
  it("gives the server the very characters of its strings", async () => {
    const tricky = "“a” ‘b’\u00a0👩‍👩‍👧 文件 \u200b\u2028";
    expect(await received(`await tools.s.echo({ v: "${tricky}C:\\\\dir\\n" })`)).toBe(`${tricky}C:\\dir\n`);
    const unit = fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code));
    const anyText = fc.oneof(fc.string({ unit }), fc.string({ unit: "grapheme" }), fc.string());
    const property = fc.asyncProperty(anyText, async (v) => {
      expect(await received(`await tools.s.echo(${JSON.stringify({ v })})`)).toBe(v);
    });
    await fc.assert(property, { seed: 3, numRuns: 60 });
  });

  it.each([21_000, 2 * 2 ** 20])("passes an argument of %i characters on one line whole", async (length) => {
    const v = "ab文".repeat(length / 2).slice(0, length);
    expect((await received(`await tools.s.echo({ v: "${v}" })`)) === v).toBe(true);
  });

  it.each([
    ["let n = 0; while (n < 3) n++; n", "3"],
    ["(async () => { await sleep(1); return 'inner' })();", "inner"],
    ["(async () => { console.log((await tools.s.echo({})).text) })()", "Logs:\n{}"],
    ["main()\nasync function main() { await sleep(1); return 1 } // done", "1"],
    ["try { null.x } catch { 'caught' }", "caught"],
    ["if (false) 'a'\nelse 'b'", "b"],
    ["const results = [1], state = 2; return [results, state]", "[[1],2]"],
    ["const a = 1, b = 2, c = 3; a<b>(c)", "false"],
    ["state.big = 'kept, not shown'", "The block ran, and returned and logged nothing."],
    ["", "The block ran, and returned and logged nothing."],
  ])("runs `%s` with no repair", async (code, expected) => {
    expect(await text(code)).toBe(expected);
  });
});

describe("code that does not parse", () => {
  it("has its types stripped, and says so", async () => {
    const code =
      "interface A { n: number }\nenum E { X = 2 }\nconst f = <T,>(a: T): T => a;\nreturn f<A>({ n: E.X } as A)!.n";
    expect(await text(code)).toBe(
      "2\n\nNote: The code did not parse as written, so TypeScript types were stripped.",
    );
  });

  it("has only the curly quotes around strings straightened", async () => {
    const code =
      "// “note”\nconst v: string[] = [“say \"hi\"”, ‘it’s’, '“kept”', `${“in”} ‘kept’`];\ntools.s.echo({ v })";
    expect(await received(code)).toEqual(['say "hi"', "it’s", "“kept”", "in ‘kept’"]);
    expect(await text(code)).toContain(
      "quotes around strings were straightened and TypeScript types were stripped",
    );
  });

  it("keeps its line numbers through a repair", async () => {
    expect(await text("type A = {\n  n: number\n};\nnull.n;\nreturn 1")).toContain("Line 4: null.n;");
  });

  it.each([
    ["await tools.s.echo({});\nconst a: number = 1;\nlet b = (;", "Line 3: let b = (;"],
    ["import fs from 'fs'", "no import, export or require"],
    ["export const a = 1", "no import, export or require"],
    ["}); (async function () {", "Line 1"],
    ["return “never closed", "Unexpected character"],
  ])("runs no part of %j", async (code, expected) => {
    const outcome = await run(code, { callTool: () => expect.unreachable() });
    expect(outcome).toMatchObject({ status: "error", text: expect.stringMatching(/^SyntaxError/) });
    expect(outcome.text).toContain(expected);
    expect(outcome.text).not.toContain("Calls");
  });

  it("gets an outcome, whatever the text", async () => {
    const unit = fc.constantFrom(..."(){}[]“”‘’'`\\/:;<>\n ", "a", "await ", "return ", "${", "=>", "\0");
    const property = fc.asyncProperty(fc.string({ unit }), async (code) => {
      expect(await text(code)).not.toMatch(/^$|SandboxLost/);
    });
    await fc.assert(property, { seed: 4, numRuns: 200, examples: [["(".repeat(50_000)]] });
  });
});

describe("an error", () => {
  it("names the line, and the calls that had completed", async () => {
    expect(await text("await tools.s.echo({ a: 1 });\nconsole.log('before');\nundefined.x;\nreturn 1")).toBe(
      [
        "TypeError: cannot read property 'x' of undefined\nLine 3: undefined.x;",
        'Calls that had completed (do not repeat them):\n- tools.s.echo({"a":1})',
        "Logs:\nbefore",
      ].join("\n\n"),
    );
  });

  it("quotes a long line around the mistake", async () => {
    expect(await text(`const a = "${"x".repeat(21_000)}"; a.b.c; return 1`)).toMatch(
      /\nLine 1: …x{1,160}"; a\.b\.c/,
    );
  });

  it.each([
    ["tools.files.readFile({})", "The nearest is:\ntools.files.read_text_file(args: { path: string })"],
    ["tools.fs.list({})", "The nearest is:\ntools.files.list_directory("],
    ["tools.echo({})", "The nearest is:\ntools.s.echo("],
    ["tools.files.read_text_file('a')", "Signature: tools.files.read_text_file(args: { path: string })"],
    ["files.list_directory({})", "Fix: Write tools.files."],
    ["get_sum({})", "Fix: Write tools.s.get_sum."],
    ["kept.length", "Fix: Write state.kept."],
    ["rows.length", "set state.rows to keep it. state now holds: kept."],
    ["setTimeout(() => {})", "await sleep(ms)"],
    ["fetch('x')", "no network"],
    ["await import('fs')", "no import"],
    ["tools.s.echo({}).text", "Put await before the call"],
    ["tools.s.echo({ v: sleep(1) })", '"v" is a promise'],
    ["tools.s.echo({ v: new Set() })", '"v" is a Set'],
    ["await new Promise(() => {})", "nothing can ever settle"],
    ["throw { code: 7 }", '{"code":7}'],
    ["Object.prototype.toJSON = () => 1; return", "changed a built-in"],
  ])("in `%s` says how to fix it", async (code, fix) => {
    const outcome = await run(code, { state: '{"kept":[]}' });
    expect(outcome).toMatchObject({ status: "error", text: expect.stringContaining(fix) });
  });
});

describe("advice", () => {
  it.each([
    ["one()\n```\nThat reads it.", "one fence of code"],
    ["`${rows.length}`", "set state.rows"],
    ["`${process.env.HOME}`", "text section"],
  ])("for %j fits", async (code, advice) => {
    expect(await text(code)).toContain(advice);
  });
});

describe("a function that nothing calls", () => {
  const BODY = "{ return tools.s.echo() }";

  async function counted(code) {
    let calls = 0;
    const callTool = async () => {
      calls++;
      return { content: [] };
    };
    const outcome = await run(code, { callTool });
    return { ...outcome, calls };
  }

  it.each([
    `async () => ${BODY}`,
    `// Title\n(async () => ${BODY});`,
    `async function main() ${BODY}`,
    `async function () ${BODY}`,
    `const n = 1\nconst go = async () => ${BODY} // end`,
    `function help() ${BODY}\nasync function run() { return help() }`,
    `function spare(a) {}\nasync function main() ${BODY}\nmain`,
    `return async ({ tools }) => ${BODY}`,
    `async function main(tools: any): Promise<unknown> ${BODY}`,
    `async function main() ${BODY}\nawait main()`,
    `const r = await tools.s.echo();\nasync function spare() ${BODY}`,
  ])("leads to one call in %j", async (code) => {
    expect(await counted(code)).toMatchObject({ status: "ok", calls: 1 });
  });

  it.each([`async (path) => ${BODY}`, `function a() ${BODY}\nfunction b() ${BODY}`])(
    "is an error in %j",
    async (code) => {
      expect(await counted(code)).toMatchObject({ calls: 0, text: expect.stringMatching(/^NeverCalled/) });
    },
  );
});
