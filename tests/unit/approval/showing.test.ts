import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { abridgedArguments } from "../../../src/core/approval/abridge.ts";
import { commandKeysOf } from "../../../src/core/approval/command.ts";
import { diffRows, patchRows, segmentsOf } from "../../../src/core/approval/diff.ts";
import { excerptOf } from "../../../src/core/approval/excerpt.ts";
import { fieldsOf } from "../../../src/core/approval/fields.ts";
import { mainArgument } from "../../../src/core/approval/main-argument.ts";
import { visibleLine, visiblePieces } from "../../../src/core/approval/visible.ts";
import { markInteger } from "../../../src/core/mcp/exact-json.ts";

describe("what would draw nothing", () => {
  test.each([
    ["report\u202Efdp.sh", "report⟨U+202E⟩fdp.sh"],
    ["a\u{E0041}\u{E0042}", "a⟨U+E0041 U+E0042⟩"],
    ["a\u200Bb\u00ADc\uFEFF", "a⟨U+200B⟩b⟨U+00AD⟩c⟨U+FEFF⟩"],
    ["rm\u00A0x\u2028y\u3164\u2800", "rm⟨U+00A0⟩x⟨U+2028⟩y⟨U+3164 U+2800⟩"],
    ["ok\rrm\u001B[2K\0\uD800", "ok⟨U+000D⟩rm⟨U+001B⟩[2K⟨U+0000 U+D800⟩"],
    ["😀\uFE0F\uFE01\u{E0100}", "😀\uFE0F⟨U+FE01 U+E0100⟩"],
    ["pass\u200Dword", "pass⟨U+200D⟩word"],
  ])("%j shows as %s", (text, shown) => expect(visibleLine(text)).toBe(shown));

  test.each(["👨‍👩‍👧 ❤️‍🔥 👍🏽 1️⃣ 🇨🇳", "你好，　世界", "می‌خواهم", "é\tñ\n\n\n        x"])(
    "%j is ordinary",
    (text) => {
      expect(visiblePieces(text)).toEqual([text]);
    },
  );

  test("blank lines and spaces cannot push a second command out of sight", () => {
    expect(visiblePieces(`ls${"\n \t".repeat(60)}\nrm x${" ".repeat(500)}; rm y`)).toEqual([
      "ls\n",
      { kind: "blank-lines", count: 60 },
      "\nrm x",
      { kind: "spaces", count: 500 },
      "; rm y",
    ]);
  });

  test.each([5000, 500_000])("a text of %i lines keeps both its ends", (count) => {
    const { start, end = [] } = excerptOf(`ls\n${"#\n".repeat(count)}rm x`, { lines: 10, characters: 1000 });
    expect(start.join("")).toMatch(/^ls\n[#\n]{1,20}$/);
    expect(end.join("")).toMatch(/^[#\n]{1,9}rm x$/);
  });
});

describe("old and new text", () => {
  test.each([
    ["oldText", "newText"],
    ["old_string", "new_string"],
    ["old_str", "new_str"],
    ["old", "new"],
    ["search", "replace"],
    ["find", "replaceWith"],
    ["TargetContent", "ReplacementContent"],
    ["original", "modified"],
    ["before", "after"],
  ])("%s and %s are a change", (key, newKey) => {
    expect(fieldsOf({ [newKey]: "a c", n: 1, [key]: "a b" })).toEqual([
      { kind: "value", key: "n", value: 1 },
      { kind: "change", key, newKey, before: "a b", after: "a c" },
    ]);
  });

  test.each([
    { from: "Li <a@b.c>", to: "d@e.f" },
    { before: "2026-01-02 10:00", after: "2026-01-01" },
    { old: 1, new: 2 },
  ])("%j is none", (args) => expect(fieldsOf(args).map(({ kind }) => kind)).toEqual(["value", "value"]));

  test("each key is in exactly one field", () => {
    const key = fc.constantFrom(
      "old",
      "OLD",
      "new",
      "New",
      "original",
      "previous",
      "search",
      "find",
      "replace",
      "x",
    );
    fc.assert(
      fc.property(fc.dictionary(key, fc.constantFrom("a b", 1)), (args) => {
        const keys = fieldsOf(args).flatMap((field) =>
          field.kind === "change" ? [field.key, field.newKey] : field.key,
        );
        expect(keys.sort()).toEqual(Object.keys(args).sort());
      }),
    );
  });

  test("the rows and words of each side add up to that side", () => {
    const text = fc
      .string({ unit: fc.constantFrom("a", "b ", "\n", "文", "😀"), maxLength: 40 })
      .map((s) => `${s}\n`);
    fc.assert(
      fc.property(text, text, (before, after) => {
        const side = (other: string) =>
          diffRows(before, after)
            .filter(({ kind }) => kind !== other)
            .map(
              (row) =>
                `${segmentsOf(row)
                  .map((segment) => segment.text)
                  .join("")}\n`,
            )
            .join("");
        expect([side("added"), side("removed")]).toEqual([before, after]);
      }),
    );
  });

  test.each([
    ["const total = price * 2;", "const total = cost * 2;", ["price", "cost"]],
    ["今天下雨", "今天下雪", ["雨", "雪"]],
    [`${"x ".repeat(9000)}1 y`, `${"x ".repeat(9000)}2 y`, ["1", "2"]],
  ])("changed words are marked (%#)", (before, after, marked) => {
    const segments = diffRows(before, after).flatMap(segmentsOf);
    expect(segments.filter(({ changed }) => changed).map(({ text }) => text)).toEqual(marked);
  });

  test("unrelated long texts give a coarse diff with every line", () => {
    const lines = (word: string) =>
      `same\n${Array.from({ length: 20_000 }, (_, n) => `${word} ${n}\n`).join("")}`;
    const rows = diffRows(lines("old"), lines("new"));
    expect([rows.length, rows[0]!.kind, rows[1]!.kind, rows.at(-1)!.kind]).toEqual([
      40_001,
      "same",
      "removed",
      "added",
    ]);
  });

  test.each([
    ["a.txt\n<<<<<<< SEARCH\nx\n=======\ny\n>>>>>>> REPLACE\n", "same same removed added same"],
    ["--- a\n+++ b\n@@ -1 +1 @@\n-x\n+y\n", "same same same removed added"],
    ["- milk\n+ eggs\n", undefined],
  ])("the patch %j has the rows %s", (text, kinds) => {
    expect(
      patchRows(text)
        ?.map(({ kind }) => kind)
        .join(" "),
    ).toBe(kinds);
  });
});

test.each([
  [{ content: "x", path: "a.txt" }, "a.txt"],
  [{ cwd: "/p", command: "git", args: ["commit", "-m", "a b"] }, 'git commit -m "a b"'],
  [{ edits: [..."aabcde"].map((path) => ({ oldText: "x", path })) }, "a, b, c (+2)"],
  [{ owner: "me", title: "Crash", body: "…" }, "Crash"],
  [{ id: markInteger("1234567890123456789") }, "1234567890123456789"],
  [{}, ""],
])("the main argument of %j is %s", (args, main) => {
  expect(mainArgument(args, commandKeysOf(args, {}))).toBe(main);
});

test("what is kept of a large call is small, is JSON, and has its other keys", () => {
  const keys = Object.fromEntries(Array.from({ length: 20_000 }, (_, n) => [`k${n}`, n]));
  const kept = abridgedArguments({ content: "x".repeat(2_000_000), keys, path: "a.txt" });
  expect(kept.length).toBeLessThan(6000);
  expect(JSON.parse(kept)).toMatchObject({ content: expect.stringMatching(/^x+…$/), path: "a.txt" });
});
