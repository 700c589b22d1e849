import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { findBlocks } from "../../../src/core/protocol/blocks.ts";
import { readAnswerCode } from "../../../src/core/protocol/code.ts";
import { PROTOCOL } from "../../../src/core/protocol/markers.ts";
import { restoreDefused, writeResult } from "../../../src/core/protocol/write.ts";

const { begin: B, end: E } = PROTOCOL.codeMode;
const F = "```";
const escaped = (marker: string) => marker.replaceAll("_", "\\_");

describe("code in an answer", () => {
  it.each([
    ["a js fence inside the markers", `Hi\n${B}\n${F}js\nrun()\n${F}\n${E}\nBye`],
    ["a ts fence", `${B}\n${F}ts\nrun()\n${F}\n${E}`],
    ["a fence with no language", `${B}\n\n${F}\nrun()\n${F}\n\n${E}`],
    ["a fence around the markers", `${F}js\n${B}\nrun()\n${E}\n${F}`],
    ["no fence", `${B}\nrun()\n${E}`],
    ["one line", `${B}run()${E}`],
    ["a fence on the markers' lines", `Sure: ${B}${F}js\nrun()\n${F}${E} Done.`],
    ["a fence that is not closed", `${B}\n${F}js\nrun()\n${E}`],
    ["bold markers", `**${B}**\n${F}js\nrun()\n${F}\n**${E}**`],
    ["escaped underscores", `${escaped(B)}\nrun()\n${escaped(E)}`],
    ["CRLF", `${B}\r\n${F}js\r\nrun()\r\n${F}\r\n${E}\r\n`],
    ["prose before the marker", `I will look. ${B}\nrun()\n${E}`],
    ["a list item", `1. Step\n   ${B}\n   ${F}js\n   run()\n   ${F}\n   ${E}`],
    ["a block in the reasoning too", `<think>\n${B}\nwrong()\n${E}\n</think>\n${B}\nrun()\n${E}`],
    ["a mention before it", `I use \`${B}\` and \`${E}\`.\n${B}\nrun()\n${E}`],
  ])("runs with %s", (_, answer) => {
    expect(readAnswerCode(answer)).toEqual({ blocks: ["run()"], incomplete: false });
  });

  it.each([
    ["a quotation", `> ${B}\n> run()\n> ${E}`],
    ["inline code", `\`${B}run()${E}\``],
    ["a sentence", `Write ${B} then code, then ${E} to run it.`],
    ["a tool result", `${PROTOCOL.toolResult.begin}\n${B}\nrun()\n${E}\n${PROTOCOL.toolResult.end}`],
    ["a tool call block", `${PROTOCOL.toolCall.begin}\nrun()\n${PROTOCOL.toolCall.end}`],
    ["reasoning that has not ended", `<think>\n${B}\nrun()\n${E}`],
  ])("does not run in %s", (_, answer) => {
    expect(readAnswerCode(answer)).toEqual({ blocks: [], incomplete: false });
  });

  it("gives two blocks in order", () => {
    expect(readAnswerCode(`${B}\none()\n${E}\nand\n${B}\n${F}js\ntwo()\n${F}\n${E}`).blocks).toEqual([
      "one()",
      "two()",
    ]);
  });

  it("is incomplete without the end marker", () => {
    expect(readAnswerCode(`${B}\none()\n${E}\n${B}\n${F}js\ntwo()\n${F}`).incomplete).toBe(true);
  });

  it.each([
    ["markers in a string", `const markers = ["${B}", "${E}"];`],
    ["a marker on its own line of a template", `const text = \`\n${E}\n\`;`],
    ["unusual characters", 'say("“curly” \u00a0 👩‍👩‍👧 文件 \\\\n")'],
    ["one very long line", `say("${"x".repeat(21_000)}")`],
  ])("keeps %s exactly", (_, code) => {
    expect(readAnswerCode(`${B}\n${F}js\n${code}\n${F}\n${E}`).blocks).toEqual([code]);
  });
});

describe("a message on one line", () => {
  it("has its instructions and its result", () => {
    const { injection, toolResult } = PROTOCOL;
    const text = `${injection.begin} a \` ${injection.end} ${toolResult.begin} b ${toolResult.end} Hello`;
    expect(findBlocks(text).map(({ body }) => body)).toEqual([" a ` ", " b "]);
  });
});

describe("any text", () => {
  const markers = Object.values(PROTOCOL).flatMap(({ begin, end }) => [begin, end]);
  const pieces = [
    ...markers,
    ...markers.map(escaped),
    "[~CHAT_PLUS_",
    "[",
    "~",
    "\\",
    "\n",
    "\r\n",
    F,
    "`",
    "**",
    "> ",
  ];
  const hostile = fc
    .array(fc.oneof(fc.constantFrom(...pieces), fc.string({ unit: "binary" })))
    .map((parts) => parts.join(""));

  it("comes back whole from a result, as one block with no code in it", () => {
    const roundTrips = fc.property(hostile, (text) => {
      const message = writeResult(text);
      const blocks = findBlocks(message);
      expect(blocks).toMatchObject([{ kind: "toolResult", complete: true, start: 0, end: message.length }]);
      expect(restoreDefused(blocks[0]!.body)).toBe(`\n${text}\n`);
    });
    fc.assert(roundTrips, { seed: 1, numRuns: 1000 });
  });

  it("splits into blocks that are in order and do not overlap", () => {
    const ordered = fc.property(hostile, (text) => {
      const edges = findBlocks(text).flatMap(({ start, end }) => [start, end]);
      expect(edges).toEqual(edges.toSorted((a, b) => a - b));
    });
    fc.assert(ordered, { seed: 2, numRuns: 1000 });
  });

  // At this size, work that grew with the square of the length would run far past the test's limit.
  it.each([
    ["begin markers", B, 1],
    ["blocks on one line", `${B}a${E}`, 1],
    ["blocks whose fences never close", `${B}\n${F}js\n${E}\n`, 50_000],
    ["blank space", " ", 0],
    ["backticks", "`", 0],
    ["brackets and tildes", "[~", 0],
  ])("is parsed and written with 50,000 %s", (_, unit, count) => {
    const text = `${unit.repeat(50_000)}CHAT_PLUS`;
    expect(findBlocks(text)).toHaveLength(count);
    expect(findBlocks(writeResult(text))).toHaveLength(1);
  });
});
