import { chmodSync, statSync } from "node:fs";
import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { parsePatch } from "../../../src/companion/gateway/workspace/edits/patch.ts";
import { replaceText } from "../../../src/companion/gateway/workspace/edits/replace.ts";
import { folderWith } from "../../support/folder.ts";

const hunk = (old: string, text: string) => `<<<<<<< SEARCH\n${old}=======\n${text}>>>>>>> REPLACE\n`;

test.each([
  ["LF text in a CRLF file", "a\r\nb\r\nc\r\n", "a\nb\n", "a\nx\ny\n", "a\r\nx\r\ny\r\nc\r\n"],
  ["a line added within a line", "a\r\nb", "b", "b\nc", "a\r\nb\r\nc"],
  ["mixed line ends", "a\r\nb\nc\r\nd\r\n", "a\nb\nc\n", "a\nb\nX\n", "a\r\nb\nX\r\nd\r\n"],
  ["a section for a last line with no end", "a\nb", "b\n", "c\n", "a\nc"],
  ["a section for a part of a line", "f(old, 2);\n", "old\n", "young\n", "f(young, 2);\n"],
  ["dollar signs", "a", "a", "$& $1 $$", "$& $1 $$"],
])("an edit takes %s", (_, original, oldText, newText, expected) => {
  expect(replaceText(original, { oldText, newText }).text).toBe(expected);
});

test.each([
  ["x = 10\n", { oldText: "x = 1\n" }, "not found"],
  ["max = 1\n", { oldText: "x = 1\n", wholeLines: true }, "not found"],
  ["aaa", { oldText: "aa" }, "matches 2 times"],
  ["b\na\nb", { oldText: "b\n" }, "matches 2 times, at lines 1, 3"],
  [
    "a\n\tif (x) {\n\t\tgo();\n",
    { oldText: "  if (x) {\n    go();\n" },
    "indentation. From line 2:\n\tif (x) {\n\t\tgo();",
  ],
  [
    "a\nlet total = 0;\nreturn total + tax;\n",
    { oldText: "let total = 0;\nreturn total - tax;" },
    "differs at line 3",
  ],
])("an edit of %j is refused", (original, edit, message) => {
  expect(() => replaceText(original, { newText: "y\n", ...edit })).toThrow(message);
});

test("whatever the line ends, an edit changes only its own line", () => {
  const ends = fc.array(fc.constantFrom("\n", "\r\n"), { minLength: 3, maxLength: 8 });
  fc.assert(
    fc.property(ends, (chosen) => {
      const lines = chosen.map((end, index) => `line ${index}${end}`);
      const { text } = replaceText(lines.join(""), {
        oldText: "line 0\nline 1\nline 2\n",
        newText: "line 0\nnew\nline 2\n",
      });
      expect(text.replace(/new\r?\n/, "")).toBe(lines.toSpliced(1, 1).join(""));
    }),
  );
});

test("a patch names its files as models do, and what is ambiguous is refused", () => {
  const paths = (patch: string) => parsePatch(patch).map(({ path }) => path);
  expect(
    paths(
      `**\`a b.js\`**\n\`\`\`js\n${hunk("a\n", "b\n")}\n${hunk("c\n", "")}\`\`\`\nFile: c.py\n${hunk("", "d\n")}`,
    ),
  ).toEqual(["a b.js", "a b.js", "c.py"]);
  const longer =
    "a.md\r\n<<<<<<<<< SEARCH\r\nTitle\r\n=======\r\n=========\r\n>>>>>>> REPLACE\r\n>>>>>>>>> REPLACE";
  expect(parsePatch(longer)).toMatchObject([{ oldText: "Title\n=======\n", newText: ">>>>>>> REPLACE\n" }]);
  expect(() => paths(`a\n${hunk("Title\n=======\n", "b\n")}`)).toThrow("more than one =======");
  expect(() => paths(`a\n<<<<<<< SEARCH\nx\n=======\n${hunk("a\n", "b\n")}`)).toThrow("no >>>>>>> REPLACE");
  expect(() => paths(hunk("a\n", "b\n"))).toThrow("No path");
  expect(() => paths("--- a\n+++ b\n@@\n-a\n+b\n")).toThrow("unified diff");
});

test.each([
  ["utf-8", "\ufeff", "旧的文字", "新的文字"],
  ["utf-16le", "\ufeff", "旧的文字", "新的文字"],
  ["utf-16be", "\ufeff", "旧的文字", "新的文字"],
  ["gbk", "", "旧的文字", "新的文字"],
  ["windows-1252", "", "café noir", "thé – 2 €"],
])("edit and write keep %s, its mark, CRLF and the mode", async (encoding, mark, oldText, newText) => {
  const saved = (line: string) => iconv.encode(`${mark}start\r\n${line}\r\n`, encoding);
  const { text, bytes, path } = await folderWith({ "a.txt": saved(oldText) });
  chmodSync(path("a.txt"), 0o751);
  await text("edit", { patch: `a.txt\n${hunk(`${oldText}\n`, `${newText}\n`)}` });
  expect(bytes("a.txt")).toEqual(saved(newText));
  await text("write", { path: "a.txt", content: `start\n${oldText}\n` });
  expect(bytes("a.txt")).toEqual(saved(oldText));
  expect(statSync(path("a.txt")).mode & 0o777).toBe(0o751);
});

test("text that the encoding cannot hold is refused, until the file is converted", async () => {
  const { text, bytes } = await folderWith({ "a.txt": Buffer.from("café\r\n", "latin1") });
  await expect(
    text("edit", { edits: [{ path: "a.txt", oldText: "café", newText: "咖啡" }] }),
  ).rejects.toThrow('has no "咖"');
  await expect(text("write", { path: "b.txt", content: "\ud83d" })).rejects.toThrow("surrogate");
  await text("write", { path: "a.txt", content: "咖啡\n", encoding: "utf-8", lineEnds: "lf" });
  expect(bytes("a.txt").toString()).toBe("咖啡\n");
});

test("edits of many files are all or nothing, and every miss is reported", async () => {
  const files = { "a.js": "one one\n", "b.js": "two\n" };
  const { text, disk } = await folderWith(files);
  const good = [
    { path: "a.js", oldText: "one", newText: "1", all: true },
    { path: "./a.js", oldText: "1 1", newText: "11" },
    { path: "new/c.js", oldText: "", newText: "three" },
  ];
  const bad = [
    { path: "b.js", oldText: "too", newText: "2" },
    { path: "gone.js", oldText: "x", newText: "y" },
  ];
  await expect(text("edit", { edits: [...good, ...bad] })).rejects.toThrow(
    /edit 4 of 5.*two.*edit 5 of 5.*does not exist/s,
  );
  await expect(text("edit", { edits: [{ ...good[0], replaceAll: true }] })).rejects.toThrow("replaceAll");
  // The second needs a folder where the first makes a file, which shows only once the first is written.
  const clashing = ["x", "x/y"].map((path) => ({ path, oldText: "", newText: "z" }));
  await expect(text("edit", { edits: [good[0], ...clashing] })).rejects.toThrow(/nothing was changed/i);
  expect(disk()).toEqual(files);
  expect(await text("edit", { edits: good })).toBe("Edited a.js in 3 places.\nCreated new/c.js.");
  expect(disk()).toEqual({ ...files, "a.js": "11\n", new: null, "new/c.js": "three" });
});

test("parallel edits of one file all land, also when each was previewed first", async () => {
  const numbers = Array.from({ length: 20 }, (_, index) => index);
  const { text, preview, disk } = await folderWith({ "a.txt": numbers.map((n) => `a${n};`).join("\n") });
  const edit = (from: string, to: string) =>
    numbers.map((n) => ({ edits: [{ path: "a.txt", oldText: `${from}${n};`, newText: `${to}${n};` }] }));
  await Promise.all(edit("a", "b").map((args) => text("edit", args)));
  const previews = await Promise.all(edit("b", "c").map((args) => preview("edit", args)));
  await Promise.all(edit("b", "c").map((args, n) => text("edit", args, { expect: previews[n].token })));
  expect(disk()).toEqual({ "a.txt": numbers.map((n) => `c${n};`).join("\n") });
});

test("move and remove lose nothing unasked", async () => {
  const { text, disk } = await folderWith({ "a.txt": "a", "b.txt": "b", "d/c.txt": "c" });
  await expect(text("move", { from: "a.txt", to: "b.txt" })).rejects.toThrow("overwrite: true");
  await expect(text("move", { from: "a.txt", to: "d", overwrite: true })).rejects.toThrow("whole new path");
  await expect(text("move", { from: "d", to: "d/e" })).rejects.toThrow("inside itself");
  await expect(text("remove", { path: "d" })).rejects.toThrow("recursive: true");
  await expect(text("remove", { path: ".", recursive: true })).rejects.toThrow("Cannot remove");
  await expect(text("write", { path: "a.txt/b", content: "" })).rejects.toThrow("a.txt is a file");
  await text("move", { from: "a.txt", to: "x/y/a.txt" });
  await text("remove", { path: "d", recursive: true });
  expect(disk()).toEqual({ "b.txt": "b", x: null, "x/y": null, "x/y/a.txt": "a" });
});
