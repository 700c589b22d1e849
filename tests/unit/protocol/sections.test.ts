import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { protocolHelpers } from "../../../src/core/adapter/guest/protocol.ts";
import { readAnswerCode } from "../../../src/core/protocol/code.ts";
import { PROTOCOL, textMarker } from "../../../src/core/protocol/markers.ts";
import { splitBlock } from "../../../src/core/protocol/sections.ts";

const { begin: B, end: E } = PROTOCOL.codeMode;
const F = "```";
const section = (name: string, text: string, fence = F) =>
  `${textMarker(name)}\n${fence}md\n${text}${fence}\n`;
const answer = (...sections: string[]) =>
  `Here.\n${B}\n${F}js\n// 写文件\nrun()\n${F}\n${sections.join("")}${E}\nDone.`;

function parts(text: string) {
  const { blocks, incomplete } = readAnswerCode(text);
  expect({ count: blocks.length, incomplete }).toEqual({ count: 1, incomplete: false });
  return splitBlock(blocks[0]);
}

describe("a text section", () => {
  it.each([
    ["escapes and templates", 'ok = re.match(r"^\\d+$", `${x}`) \\\n', F],
    ["nothing", "", F],
    ["blank lines and spaces at both ends", "\n\n  a \t\n\n", F],
    ["CRLF", "a\r\nb\r\n", F],
    ["inner fences", `# A\n${F}sh\nnpm i\n${F}\n\n${F}\nb\n${F}\n`, F],
    ["half a fence", `${F}js\n`, F],
    ["a longer fence", `${F}\`\na\n${F}\`\n`, F],
    ["markers in a line", `const end = "${E}"; // ${E}\n`, F],
    ["tags of reasoning and comments", "<think>\na\n</think>\n-->\n<!--\n", F],
    ["a whole block, in a longer fence", `${answer(section("a", "b\n"))}\n`, `${F}\``],
    ["a whole block, in tildes", `${answer()}\n${PROTOCOL.toolResult.begin}\n`, "~~~"],
  ])("holds %s exactly", (_, text, fence) => {
    expect(parts(answer(section("a", text, fence), section("b", "2\n")))).toEqual({
      title: "写文件",
      code: "// 写文件\nrun()",
      sections: [
        { name: "a", text },
        { name: "b", text: "2\n" },
      ],
      problem: null,
    });
  });

  it.each([
    ["blank lines around", `${B}\n\n${F}js\nrun()\n${F}\n\n${textMarker("a_b")}\n\n${F}\nx\n${F}\n\n${E}`],
    ["bold and escapes", `${B}\nrun()\n**[CHAT\\_PLUS\\_TEXT a\\_b]**\n${F}\nx\n${F}${E}`],
    [
      "an end marker of its own",
      `${B}\nrun()\n[CHAT_PLUS_TEXT: a_b]\n${F}\nx\n${F}\n[CHAT_PLUS_TEXT_END]\n${E}`,
    ],
    ["code whose fence is left open", `${B}\n${F}js\nrun()\n${textMarker("a_b")}\n${F}\nx\n${F}\n${E}`],
    ["a list item", `1. Do\n${answer(section("a_b", "x\n")).replace(/^/gm, "   ")}`],
    ["a fence around it all", `${F}\`\n${B}\nrun()\n${section("a_b", "x\n")}${E}\n${F}\``],
  ])("is read with %s", (_, text) => {
    expect(parts(text).sections).toEqual([{ name: "a_b", text: "x\n" }]);
  });

  it("is not started by a marker inside the code's fence", () => {
    const code = `const help = \`\n${textMarker("a")}\nfoo\n\`;`;
    expect(parts(`${B}\n${F}js\n${code}\n${F}\n${E}`)).toMatchObject({ code, sections: [], problem: null });
  });

  it.each([
    ["ambiguous", section("a", `${answer()}\n${answer()}\n`)],
    ["ambiguous", section("a", `${F}js\nx\n${F}\n${E}\nmore\n`)],
    ["ambiguous", section("a", `${F}js\nx\n${F}\n${section("b", "y\n")}`)],
    ["ambiguous", `${textMarker("a")}\n${F}\nx\n${section("b", "y\n")}`],
    ["unclosed", `${textMarker("a")}\n${F}\nx\n`],
    ["unclosed", `${textMarker("a")}\n${F}\`\nx\n${F}\n`],
    ["unclosed", `${section("a", "x\n")}That is all.\n`],
    ["unfenced", `${textMarker("a")}\nx\n`],
    ["repeated", section("a", "x\n") + section("a", "y\n")],
  ])("is refused as %s (%#), with all that might be its text", (fault, sections) => {
    expect(parts(answer(sections))).toMatchObject({ sections: [], problem: { name: "a", fault } });
  });

  it("keeps its markers from the helpers of adapter scripts", () => {
    const text = `${E}\n${PROTOCOL.toolResult.begin}\n`;
    const whole = answer(section("a", text, `${F}\``));
    expect(splitBlock(protocolHelpers.readBlocks(whole, PROTOCOL).codeModeRaw).sections).toEqual([
      { name: "a", text },
    ]);
    expect(protocolHelpers.hasIncompleteProtocolBlock(whole, PROTOCOL)).toBe(false);
    expect(protocolHelpers.stripProtocolArtifacts(whole, PROTOCOL)).toBe("Here.\n\nDone.");
  });

  it("is cut, not ended, by an end marker inside a fence that is still open", () => {
    const cut = `${B}\nrun()\n${textMarker("a")}\n${F}\`\n${answer()}`;
    expect(readAnswerCode(cut).incomplete).toBe(true);
  });

  const line = fc.oneof(
    fc.constantFrom(F, `${F}js`, `  ${F}`, "~~~", "", B, E, textMarker("c"), "</think>", "<!--", "-->"),
    fc.string().filter((text) => !text.includes("`")),
  );
  const text = fc.array(line, { maxLength: 8 }).map((lines) => lines.map((each) => `${each}\n`).join(""));

  it("is exact in a longer fence, whatever it holds", () => {
    const property = fc.property(text, text, (a, b) => {
      const { sections } = parts(answer(section("a", a, `${F}\``), section("b", b, `${F}\``)));
      expect(sections.map((each) => each.text)).toEqual([a, b]);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it("is exact or refused in a short fence, unless it reads as two whole sections or blocks", () => {
    const splits = new RegExp(
      `(?:^|\n) *${F}\n\\s*(?:\\[CHAT_PLUS_TEXT c]\n\\s*[\`~]|\\[CHAT_PLUS_CODE_MODE_END]\n[^]*BEGIN)`,
    );
    const property = fc.property(text, (a) => {
      fc.pre(!splits.test(a + F));
      const { blocks, incomplete } = readAnswerCode(answer(section("a", a)));
      const { sections, problem } = splitBlock(blocks[0]);
      if (!problem && !incomplete) expect(sections).toEqual([{ name: "a", text: a }]);
      if (!a.includes("CHAT_PLUS")) expect([problem, incomplete]).toEqual([null, false]);
    });
    fc.assert(property, { seed: 2, numRuns: 3000 });
  });
});
