import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readAnswer } from "../../../src/core/protocol/answer/read.ts";
import { findBlocks } from "../../../src/core/protocol/blocks.ts";
import { PROTOCOL } from "../../../src/core/protocol/markers.ts";
import { writeResult } from "../../../src/core/protocol/write.ts";
import { makeServer, makeTool } from "../../support/manifest.ts";
import { block } from "../../support/scripted-model.ts";

const { begin: B, end: E } = PROTOCOL.codeMode;
const F = "```";
const manifest = [makeServer("files", [makeTool("read_file"), makeTool("search")])];
const read = (text: string, more = {}) => readAnswer({ text, finished: true, manifest, ...more });
const fenced = (text: string, language = "js") => `${F}${language}\n${text}\n${F}`;
const CALL = 'await tools.files.read_file({ path: "a" })';
const JSON_CALL = '{"name": "read_file", "arguments": {"path": "a"}}';
const RESULT = writeResult("Code Mode result: ok\n42");
const QUIET = { blocks: [], cut: false, notes: [], slip: null, correction: null };
const [ONE, TWO] = [block("one()"), block("two()")];

describe("only what was meant runs", () => {
  it.each([
    ["a draft before a lone closing tag", `Maybe\n${TWO}\nNo.\n</think>\n${ONE}`],
    ["a closing tag at a line's end", `${TWO}\nno, better </think>\n${ONE}`],
    ["a closing tag between two markers", `${TWO}</think>${ONE}`],
    ["a draft in <thinking>", `Sure.\n<thinking>\n${TWO}\n</thinking>\n${ONE}`],
    ["a draft that was broken off", `<think>${B}\n${F}js\ntwo(\n</think>\n${ONE}`],
    ["a broken draft before a lone tag", `${B}\n${F}js\ntwo(\nNo.</think>\n${ONE}`],
    ["a fence left open in the reasoning", `<think>\n${F}js\nx\n</think>\n${ONE}\n${fenced("a", "")}`],
    ["a tag named in the reasoning", `<think>Strip \`</think>\`.\n${TWO}\n</think>${ONE}`],
    ["a tag named after the block", `${ONE}\nR1 ends with </think> or \`</think>\`, 用</think>标签.`],
    ["a tag in a fence", `${ONE}\n${fenced("a\n</think>", "xml")}`],
    ["a quoted file before it", `${F}\`md\n# Guide\n${TWO}\n${F}\`\n${ONE}`],
    ["a quoted file in a short fence", `${fenced(`# Guide\n${TWO}\n${fenced("ls", "sh")}`, "md")}\n${ONE}`],
    ["a comment", `<!-- old:\n${TWO} -->\n${ONE}`],
    ["talk of comments", `Comments open with <!-- in HTML.\n${ONE}`],
    ["other code before it", `${fenced("print(1)", "py")}\n${F}ls${F}\n${ONE}`],
    ["a fence that closes before the end marker", `${F}js\n${B}\none()\n${F}\n${E}\nWait.`],
    ["Chinese brackets", ONE.replaceAll("[", "【").replaceAll("]", "】")],
    ["angle brackets", ONE.replaceAll("[", "<").replaceAll("]", ">")],
    ["a list of the markers", `- ${B} starts it\n- ${E} ends it\n\n${ONE}`],
    ["a word on what comes back", `${ONE}\nThe result will come in ${PROTOCOL.toolResult.begin}`],
    ["the same call shown beside it", `${ONE}\nIt is the same as:\n${fenced(CALL)}`],
  ])("with %s", (_, text) => {
    expect(read(text)).toEqual({ ...QUIET, blocks: ["one()"] });
  });

  it.each([
    RESULT,
    fenced(RESULT, ""),
    `${PROTOCOL.toolResult.begin}\nCode Mode result: ok\n42`,
    "Code Mode result: ok\n42",
    "<tool_response>42</tool_response>",
    `**Result:**\n${fenced("42", "json")}`,
  ])("skips what follows the invented result %j", (result) => {
    const reading = read(`${ONE}\n${result}\nSo:\n${TWO}`);
    expect(reading).toMatchObject({ blocks: ["one()"], slip: "invented-result" });
    expect(reading.notes.join()).toMatch(/invented.*block after .* did not run/);
  });

  it.each(["typeof fetch", "return state", "1 + 1", "x"])("takes %j for code", (code) => {
    expect(read(block(code)).blocks).toEqual([code]);
  });

  it("marks an invented result alone, but not an echo of the real one", () => {
    expect(read(`${RESULT}\nIt is 42.`)).toMatchObject({
      slip: "invented-result",
      correction: { plain: false },
    });
    expect(read(`${RESULT}\n${ONE}`)).toMatchObject({ blocks: [], correction: { plain: true } });
    expect(read(`${RESULT}\n${ONE}`, { lastResult: RESULT })).toEqual({ ...QUIET, blocks: ["one()"] });
  });

  it.each([
    ["1".repeat(20), "1", 19],
    ["121212121", "12", 7],
    ["21112", "212", 2],
    ["1212", "1212", 0],
  ])("runs the blocks %s as %s", (written, run, copies) => {
    const { blocks, notes } = read([...written].map((n) => block(`f(${n})`)).join("\nAgain:\n"));
    expect(blocks).toEqual([...run].map((n) => `f(${n})`));
    expect(notes).toEqual(copies ? [expect.stringContaining(`${copies} copies`)] : []);
  });
});

describe("no silent stall", () => {
  it.each([
    '<｜DSML｜function_calls>\n<｜DSML｜invoke name="read_file">\n<｜DSML｜parameter name="path" string="true">a</｜DSML｜parameter>\n</｜DSML｜invoke>\n</｜DSML｜function_calls>',
    `<｜tool▁calls▁begin｜><｜tool▁call▁begin｜>function<｜tool▁sep｜>files.read_file\n${fenced("{}", "json")}<｜tool▁call▁end｜>`,
    `I will look.\n<tool_call>\n${JSON_CALL}\n</tool_call>`,
    "<tool_call>read_file\n<arg_key>path</arg_key><arg_value>a</arg_value></tool_call>",
    "<tool_call>\n<function=files__read_file>\n<parameter=path>a</parameter></function></tool_call>",
    'Sure.\n<function_calls>\n<invoke name="mcp__files__read_file">\n</invoke>\n</function_calls>',
    "<|tool_call_begin|>functions.read_file:0<|tool_call_argument_begin|>{}<|tool_call_end|>",
    "<use_mcp_tool>\n<server_name>files</server_name>\n<tool_name>read_file</tool_name>\n</use_mcp_tool>",
    `To show you the disk usage:\n<tool_call>${JSON_CALL}</tool_call>`,
    `Let me check its format.\n${fenced(CALL)}`,
    `Sure. <tool_call>${JSON_CALL}</tool_call>`,
    "<read_file>\n<path>a</path>\n</read_file>",
    'Action: read_file\nAction Input: {"path": "a"}',
    JSON_CALL,
    JSON.stringify(JSON.parse(JSON_CALL), null, 2),
    `我来读取文件。\n${fenced('{"tool": "tools.files.read_file", "args": {}}', "json")}`,
    `Let me read it.\n\n${fenced(`const r = ${CALL};\nreturn r.text;`)}\n\nOne moment.`,
    fenced(CALL, "javascript"),
    fenced('print(default_api.read_file(path="a"))', "tool_code"),
    `I'll check.\nreturn ${CALL}`,
  ])("corrects %j by itself", (text) => {
    const { blocks, slip, correction } = read(text);
    expect({ blocks, slip, plain: correction?.plain }).toEqual({
      blocks: [],
      slip: "foreign-call",
      plain: true,
    });
    expect(correction.text).toContain("tools.files.read_file(");
    expect(correction.text).not.toContain("[~");
    expect(findBlocks(correction.text)).toMatchObject([{ kind: "toolResult", complete: true }]);
  });

  it.each([
    `\`${B}\`\n${fenced("return 1")}\n\`${E}\``,
    `${fenced(CALL)}\n${E}`,
    `${CALL};\n${E}`,
    `${B}\n${E}\n${fenced(CALL)}`,
    `${B}\n${E}\n${fenced("return 1")}`,
    `[CHAT_PLUS_CODE_MODE_START]\n${fenced(CALL)}\n[CHAT_PLUS_CODE_MODE_STOP]`,
    `${B}\n${fenced(CALL)}\n[/CHAT_PLUS_CODE_MODE]`,
    `${B}\n${fenced(CALL)}\n\`${E}\``,
    block(CALL).toLowerCase(),
    block(CALL).replaceAll("[CHAT", "[~CHAT"),
    block(CALL).replace(/[[\]]/g, ""),
  ])("corrects the markers of %j by itself", (text) => {
    expect(read(text)).toMatchObject({
      blocks: [],
      cut: false,
      slip: "near-miss",
      correction: { plain: true },
    });
  });

  it.each([
    `Here is the code:\n${fenced(CALL)}`,
    `Let me read it.\n${fenced(CALL)}\n${"It is a long story. ".repeat(20)}`,
    `${F}py\nprint(1)\n\nNow:\n${block(CALL)}`,
    `${PROTOCOL.toolCall.begin}\nThe call:\n${JSON_CALL}\n${PROTOCOL.toolCall.end}`,
  ])("offers a correction for %j", (text) => {
    expect(read(text)).toMatchObject({ blocks: [], correction: { plain: false } });
  });

  it.each([
    "I have tools.files.read_file and search. Call tools.files.read_file({path}) to read.",
    `Use \`${CALL}\`, or \`<tool_call>${JSON_CALL}</tool_call>\`.`,
    `For example:\n${fenced(CALL)}`,
    `You can call it like this:\n\n${fenced(CALL)}\n\nShall I?`,
    `I ran this:\n${fenced(CALL)}\nand it gave 3.`,
    `Qwen's format is:\n${fenced(`<tool_call>\n${JSON_CALL}\n</tool_call>`, "xml")}`,
    `调用示例：\n${fenced(JSON_CALL, "json")}`,
    `Some models write <tool_call>${JSON_CALL}</tool_call> in their answers.`,
    `A request is ${JSON_CALL}, with an id.`,
    `## Example\n\nTo read a file:\n\n${fenced(CALL)}`,
    `${fenced(CALL)}\nThis is how a call looks.`,
    `让我解释一下它的用法：\n${fenced(CALL)}`,
    `A block:\n\`${B}\`\n${fenced("await tools.server.tool({})")}\n\`${E}\``,
    `- ${B}\n  ${fenced("code()")}\n- ${E}`,
    `> <tool_call>${JSON_CALL}</tool_call>`,
    '<tool_call>{"name": "get_weather", "arguments": {}}</tool_call>',
    fenced('{"name": "search", "version": "1.0.0", "scripts": {}}', "json"),
    fenced('{"name": "search", "description": "Finds", "parameters": {"type": "object"}}', "json"),
    fenced("const hits = await index.search({ q });\ntools.search(1);\nsearch(2)"),
    fenced("<search>\n<label>Find</label>\n</search>", "html"),
    `1. ${B} starts a block\n2. ${E} ends it`,
    `- Start: ${B}\n- Then your code\n- End: ${E}`,
    `- ${B}\n- code\n- ${E}`,
    `**${B}**: opens.\n**${E}**: closes.`,
    `Start with\n\`${B}\`\nand end with\n\`${E}\``,
    `${B}\nyour code here\n${E}`,
    `- ${PROTOCOL.toolResult.begin} starts a result\n- ${PROTOCOL.toolResult.end} ends it`,
    `${PROTOCOL.toolResult.begin} and ${PROTOCOL.toolResult.end} frame a result.`,
    `The README says:\n${F}\`md\n# Use\n${block(CALL)}\n${RESULT}\n${F}\``,
    `<!--\n${block(CALL)}\n-->`,
    `Result:\n${fenced("42", "")}`,
    "",
  ])("raises no alarm at %j", (text) => {
    expect(read(text)).toEqual(QUIET);
  });

  it.each([
    [`${block("// Read it\none()")}\n${B}\n${F}js\ntwo(`, true],
    [`${block("// Read it\none()")}\n${TWO}`, false],
  ])("names the blocks of a cut answer (%#)", (text, finished) => {
    const reading = read(text, { finished });
    expect(reading).toMatchObject({ blocks: [], cut: true, correction: { plain: false } });
    expect(reading.correction.text).toContain(reading.notes[0]);
    expect(reading.notes[0]).toMatch(/did not run.*\n- Block 1: Read it\n- Block 2: two\(/);
  });

  it.each([
    ["<think>Hm.</think>", "", "reasoning-only", false],
    ["<think>Hm.", "", "reasoning-only", false],
    ["", "Hm.", "reasoning-only", false],
    [`<think>${ONE}</think>`, "", "block-in-reasoning", true],
    ["Let me read the file.", ONE, "block-in-reasoning", true],
  ])("reports %j after the reasoning %j", (text, reasoning, slip, plain) => {
    expect(read(text, { reasoning })).toMatchObject({ blocks: [], slip, correction: { plain } });
  });

  it("only mentions a block in the reasoning of a whole answer, and not even that after a result", () => {
    const readings = ["", "Code Mode result: ok"].map((lastResult) =>
      read("It is 4.", { reasoning: ONE, lastResult }),
    );
    expect(readings).toMatchObject([
      { slip: "block-in-reasoning", correction: null },
      { slip: null, correction: null },
    ]);
  });
});

describe("any answer", () => {
  const pieces = [
    B,
    E,
    ONE,
    RESULT,
    F,
    "\n",
    "`",
    "<think>",
    "</think>",
    "<!--",
    "-->",
    "- ",
    JSON_CALL,
    CALL,
  ];

  it("either runs or is corrected, and never both", () => {
    const property = fc.property(fc.array(fc.constantFrom(...pieces, "[CHAT_PLUS_TEXT a]")), (parts) => {
      const { blocks, cut, correction } = read(parts.join(""));
      expect(blocks.length > 0 && (cut || correction !== null)).toBe(false);
      if (cut) expect(correction).not.toBeNull();
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  // At this size, work that grew with the square of the length would run far past the test's limit.
  it.each([
    ...pieces,
    `${ONE}\n`,
    `${E}\n`,
    `${fenced(CALL)}\n`,
    " ",
    "<",
    '"name":',
    `${B}\na()\n[CHAT_PLUS_TEXT a]\n${F}\n${F}\n${E}\n`,
  ])("is read with 10,000 of %j", (unit) =>
    expect(read(unit.repeat(10_000)).blocks.length).toBeLessThanOrEqual(1),
  );
});
