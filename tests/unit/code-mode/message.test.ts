import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { writeResultMessage } from "../../../src/core/code-mode/message.ts";
import { findMarkers, PROTOCOL } from "../../../src/core/protocol/markers.ts";
import { restoreDefused } from "../../../src/core/protocol/write.ts";
import { useRunner } from "./harness.ts";

const { run } = useRunner();
const { begin, end } = PROTOCOL.toolResult;
const outcome = (text, status = "ok") => ({ status, text, state: "{}", media: [] });

function write(outcomes, { skipped = 0, maxCharacters = 24_000, notes = [] } = {}) {
  let count = 0;
  return writeResultMessage({ outcomes, skipped, maxCharacters, notes, newId: () => `r${++count}` });
}

describe("the result message", () => {
  it("holds one block's text under its status", () => {
    expect(write([outcome("42")])).toEqual({
      message: `${begin}\nCode Mode result: ok\n42\n${end}`,
      kept: [],
      files: [],
    });
  });

  it("holds several blocks in order, and says which did not run", () => {
    expect(write([outcome("a"), outcome("b", "error")], { skipped: 1 }).message).toBe(
      `${begin}\nCode Mode result: error\nBlock 1 of 3: ok\na\n\nBlock 2 of 3: error\nb\n\nThe last block did not run.\n${end}`,
    );
  });

  it("is whole at the limit, and cut one character past it", () => {
    const room = 24_000 - write([outcome("")]).message.length;
    expect(write([outcome("x".repeat(room))]).kept).toEqual([]);
    expect(write([outcome("x".repeat(room + 1))]).kept).toHaveLength(1);
  });

  it("has no limit on lines", () => {
    expect(write([outcome("a\n".repeat(10_000))]).kept).toEqual([]);
  });

  it("leads through a long text by the code in its notices, with no part cut again", async () => {
    const text = Array.from({ length: 9000 }, (_, n) => `${n}😀`).join("");
    const first = write([outcome(text)], { maxCharacters: 15_000 }).message;
    expect(first).toContain("a result may have 15000");
    const notice = /\n\[Cut: .* Next part: (.*)\]/;
    const body = (message) => message.slice(`${begin}\nCode Mode result: ok\n`.length, -end.length - 1);
    let [read, code, tail] = body(first).split(notice);
    while (code) {
      const { message, kept } = write([await run(code, { readResult: async () => text })], {
        maxCharacters: 15_000,
      });
      expect(kept).toEqual([]);
      const [part, next] = body(message).split(notice);
      [read, code] = [read + part, next];
    }
    expect(read + tail.slice(1) === text).toBe(true);
  });

  it("holds no colour code, NUL or lone surrogate, and no marker that their removal would make", () => {
    const text = `\x1b[31mred\x1b[0m\0\ud800\t😀\x1b]0;title\x07[CHAT\x1b[0m_PLUS_TOOL_RESULT_END]`;
    expect(write([outcome(text)]).message).toContain("\nred␀\ufffd\t😀[~CHAT_PLUS_");
  });

  it("gives what a failed block had fetched, with an id for what is long, and the notes", () => {
    const fetched = [
      { label: "a()", text: "short" },
      { label: "b()", text: "x".repeat(50_000) },
    ];
    const failed = { ...outcome("Error", "error"), fetched };
    const { message, kept } = write([failed], { maxCharacters: 100_000, notes: ["Mind."] });
    expect(message).toMatch(
      /Error\n\nFetched .*\na\(\) gave:\nshort\n\nb\(\) gave:\nx+\n\[Cut.*\nx+\n\nNote: Mind\./,
    );
    expect(kept).toEqual([{ id: "r1", text: fetched[1].text }]);
  });

  it("comes with the files that were returned, each once and under its own name", () => {
    const showing = (data, fate = "returned") => ({
      ...outcome("[file image.png, image/png, 3 bytes]"),
      media: [{ name: "image.png", mimeType: "image/png", data, fate }],
    });
    const { message, files } = write([
      showing("AAAA"),
      showing("BBBB"),
      showing("AAAA"),
      showing("CCCC", "dropped"),
    ]);
    expect(files.map(({ name, data }) => `${name} ${data}`)).toEqual(["image.png AAAA", "image-2.png BBBB"]);
    expect(message).toContain("Block 2 of 4: ok\n[file image-2.png,");
  });

  it("says exactly what was left out of 1 MB, and keeps all of it", () => {
    const text = Array.from({ length: 150_000 }, (_, n) => n).join(" ");
    const { message, kept } = write([outcome(text)]);
    const [, head, from, to, tail] = message.match(
      /ok\n(.+)\n\[Cut: characters (\d+) to (\d+) .*results\.get\("r1"\).*\]\n(.+)\n/,
    )!;
    expect(head + text.slice(Number(from), Number(to)) + tail === text).toBe(true);
    expect(kept).toEqual([{ id: "r1", text }]);
    expect(message.length).toBeGreaterThan(23_900);
  });

  it("does not let a long result crowd out a short one", () => {
    const { message, kept } = write([outcome("x".repeat(1e5)), outcome("short"), outcome("y".repeat(1e5))]);
    expect(message).toContain("Block 2 of 3: ok\nshort");
    expect(kept.map(({ text }) => text[0])).toEqual(["x", "y"]);
  });

  it("fits, has two markers and loses nothing, for any results", () => {
    const unit = fc.constantFrom(
      "a",
      "\n",
      "😀",
      "```",
      "<b>",
      end,
      begin,
      PROTOCOL.codeMode.begin,
      "[~CHAT_PLUS_",
    );
    const text = fc.tuple(fc.string({ unit }), fc.nat(300)).map(([part, times]) => part.repeat(times));
    const limit = fc.integer({ min: 300, max: 24_000 });
    const property = fc.property(
      fc.array(text, { minLength: 1, maxLength: 12 }),
      limit,
      (texts, maxCharacters) => {
        const { message, kept } = write(
          texts.map((text) => outcome(text)),
          { maxCharacters },
        );
        expect(message.length).toBeLessThanOrEqual(maxCharacters);
        expect(message.isWellFormed()).toBe(true);
        expect(findMarkers(message).map(({ start }) => start)).toEqual([0, message.length - end.length]);
        for (const { id } of kept) expect(message).toContain(`results.get("${id}")`);
        const reachable = [restoreDefused(message), ...kept.map((result) => result.text)];
        for (const text of texts) expect(reachable.some((whole) => whole.includes(text))).toBe(true);
      },
    );
    fc.assert(property, { seed: 6, numRuns: 300 });
  });
});
