import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { writeResultMessage } from "../../../src/core/code-mode/message.ts";
import { findMarkers, PROTOCOL } from "../../../src/core/protocol/markers.ts";
import { restoreDefused } from "../../../src/core/protocol/write.ts";

const { begin, end } = PROTOCOL.toolResult;
const outcome = (text, status = "ok") => ({ status, text, state: "{}", media: [] });

function write(outcomes, { skipped = 0, maxCharacters = 24_000 } = {}) {
  let count = 0;
  return writeResultMessage({ outcomes, skipped, maxCharacters, newId: () => `r${++count}` });
}

describe("the result message", () => {
  it("holds one block's text under its status", () => {
    expect(write([outcome("42")])).toEqual({
      message: `${begin}\nCode Mode result: ok\n42\n${end}`,
      kept: [],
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

  it("is whole at 1,000 lines, and cut past them", () => {
    const lines = (count) => write([outcome(`${"a\n".repeat(count - 1)}a`)]);
    expect(lines(997)).toMatchObject({ kept: [] });
    expect(lines(998).kept).toHaveLength(1);
    expect(lines(2600).message.split("\n").length).toBeLessThanOrEqual(1000);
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
        expect(message.split("\n").length).toBeLessThanOrEqual(1000);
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
