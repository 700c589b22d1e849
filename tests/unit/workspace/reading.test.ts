import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync, truncateSync } from "node:fs";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { decodeFile } from "../../../src/companion/gateway/text-file.ts";
import { runTask } from "../../../src/companion/gateway/workspace/tasks/run.ts";
import { docx, pdf, xlsx, zip } from "../../support/documents.ts";
import { folderWith } from "../../support/folder.ts";

const numbered = (count: number, start = 1) =>
  Array.from({ length: count }, (_, index) => `行 ${start + index}\r\n`).join("");

test.each([
  ["gbk", "你好"],
  ["gbk", "# 配置\nname=张三\n"],
  ["gbk", "int a; // 计数\n"],
  ["gbk", "這是繁體中文的說明檔案。\n"],
  ["gbk", "使用Python和Java"],
  ["gb18030", "表情😀符号测试\n"],
  ["windows-1252", "café"],
  ["windows-1252", "Müller"],
  ["windows-1252", "Größe"],
  ["windows-1252", "informação e AÇÃO"],
  ["windows-1252", "élément"],
  ["windows-1252", "“quoted” – €5\r\n"],
  ["utf-16le", "一二三\n"],
  ["utf-16be", "plain text"],
])("%s is told from the bytes of %j", (encoding, text) => {
  expect(decodeFile(iconv.encode(text, encoding))).toEqual({ encoding, bom: false, text });
});

test("read gives the exact text, whole or by lines", async () => {
  const { text } = await folderWith({
    "long.txt": numbered(3000),
    "wide.txt": Buffer.from(`\ufeff\u0a0a\u0100\n${numbered(3)}`, "utf16le"),
    "open.txt": "\ufeffa\n\tb ",
    "empty.txt": "",
    "damaged.txt": Buffer.concat([Buffer.from("很好的一天"), Buffer.of(0xff)]),
  });
  expect(await text("read", { path: "long.txt" })).toBe(numbered(3000));
  expect(await text("read", { path: "long.txt", offset: 2999, limit: 5 })).toBe(numbered(2, 2999));
  expect(await text("read", { path: "wide.txt", offset: 2, limit: 2 })).toBe(numbered(2));
  expect(await text("read", { path: "open.txt" })).toBe("a\n\tb ");
  expect(await text("read", { path: "empty.txt" })).toBe("");
  expect(await text("read", { path: "damaged.txt" })).toMatch(
    /^很好的一天\ufffd\n\[Some bytes are not valid UTF-8/,
  );
  await expect(text("read", { path: "open.txt", offset: 3 })).rejects.toThrow("It ends at line 2");
});

test("a file past the limit is refused whole, and read in parts", async () => {
  const line = `${"x".repeat(1023)}\n`;
  const { text, path } = await folderWith({
    "big.log": Buffer.concat([Buffer.from(line.repeat(12_000)), iconv.encode("错误发生\n", "gbk")]),
    "one-line.json": "x".repeat(6 * 2 ** 20),
    "huge.pdf": "%PDF-1.4",
    "program.bin": Uint8Array.of(127, 69, 76, 70, 2, 1, 0, 0),
  });
  await expect(text("read", { path: "big.log" })).rejects.toThrow(/5 MB.*5120 lines from line 1 fit/);
  expect(await text("read", { path: "big.log", offset: 12_000 })).toBe(`${line}错误发生\n`);
  await expect(text("edit", { edits: [{ path: "big.log", oldText: "a", newText: "b" }] })).rejects.toThrow(
    "limit of 10 MB",
  );
  await expect(text("read", { path: "one-line.json" })).rejects.toThrow("Line 1 alone");
  truncateSync(path("huge.pdf"), 51 * 2 ** 20);
  await expect(text("read", { path: "huge.pdf" })).rejects.toThrow("limit of 50 MB");
  await expect(text("read", { path: "program.bin" })).rejects.toThrow("It is not text");
  execFileSync("mkfifo", [path("pipe")]);
  for (const [tool, args] of [["read"], ["search", { pattern: "x" }], ["write", { content: "" }]] as const) {
    await expect(text(tool, { path: "pipe", ...args })).rejects.toThrow("not an ordinary file");
  }
});

test("documents come as text, and an image as an image", async () => {
  const paragraph = (text: string) => `<w:p><w:r><w:t>${text}</w:t></w:r></w:p>`;
  const bomb = zip({ "word/document.xml": new Uint8Array(101 * 2 ** 20) });
  const understated = Buffer.from(bomb);
  understated.writeUInt32LE(1000, understated.lastIndexOf("PK\x01\x02") + 24);
  const png = Buffer.from("89504e470d0a1a0a00", "hex");
  const { text, call } = await folderWith({
    "a.pdf": pdf("BT /F1 12 Tf 50 700 Td (Total: 42) Tj ET", "BT /F2 12 Tf 50 700 Td <D6D0CEC4> Tj ET"),
    "scan.pdf": pdf(""),
    "a.docx": docx(
      `${paragraph("报告")}<w:tbl><w:tr><w:tc>${paragraph("a")}</w:tc><w:tc>${paragraph("b")}</w:tc></w:tr></w:tbl>`,
    ),
    "a.xlsx": xlsx({
      销售: `<row r="1"><c r="A1" t="inlineStr"><is><t>a,b</t></is></c><c r="C1"><v>1234567890123456789</v></c></row>`,
      More: `<row r="1"><c r="A1"><v>1.1000000000000001</v></c></row>`,
    }),
    "bomb.docx": bomb,
    "understated.docx": understated,
    "cut.docx": docx("").subarray(0, 60),
    "picture.dat": png,
  });
  expect(await text("read", { path: "a.pdf" })).toBe("[Page 1]\nTotal: 42\n\n[Page 2]\n中文\n");
  expect(await text("read", { path: "a.docx" })).toBe("报告\n| a | b |\n");
  expect(await text("read", { path: "a.xlsx" })).toBe(
    '[Sheet 销售]\n"a,b",,1234567890123456789\n\n[Sheet More]\n1.1\n',
  );
  await expect(text("read", { path: "scan.pdf" })).rejects.toThrow("holds no text");
  await expect(text("read", { path: "bomb.docx" })).rejects.toThrow("unpacks to 101 MB");
  await expect(text("read", { path: "understated.docx" })).rejects.toThrow("more than the limit of 100 MB");
  await expect(text("read", { path: "cut.docx" })).rejects.toThrow("damaged");
  await expect(text("edit", { edits: [{ path: "a.pdf", oldText: "42", newText: "4" }] })).rejects.toThrow(
    "not a text file",
  );
  expect((await call("read", { path: "picture.dat" })).content).toEqual([
    { type: "image", mimeType: "image/png", data: png.toString("base64") },
  ]);
});

test("a task is ended at its limit of memory or time, even if it never yields", async () => {
  const hungry =
    "task = async () => { for (const kept = []; kept.length < 100; ) kept.push(Buffer.alloc(2e6, 1)); for (;;); }";
  await expect(runTask(hungry, null, { megabytes: 120, seconds: 50 })).rejects.toThrow("120 MB");
  await expect(runTask("task = () => { for (;;); }", null, { seconds: 0.3 })).rejects.toThrow("0.3 s");
});

test.each(["with", "without"])("list and search honour ignore files, %s a repository", async (kind) => {
  const { text, path } = await folderWith({
    ...(kind === "with" && { ".git/HEAD": "needle" }),
    ".gitignore": "build/\n*.log\n",
    ".github/ci.yml": "needle\n",
    "build/out.js": "needle\n",
    "src/a.js": "one\r\nneedle(\r\nthree\r\n",
    "src/debug.log": "needle\n",
  });
  mkdirSync(path("empty"));
  symlinkSync("src", path("link"));
  expect(await text("list")).toMatch(
    /^\.github\/ci\.yml\n\.gitignore\nempty\/ \(empty\)\nlink \(link\)\nsrc\/a\.js\n\[Left out here.*1 entry/,
  );
  expect(await text("list", { glob: "*.js" })).toBe("src/a.js");
  expect(await text("list", { glob: "*.js", ignored: true })).toBe("build/out.js\nsrc/a.js");
  expect(await text("search", { pattern: "needle", glob: "**/*" })).toBe(
    ".github/ci.yml:1:needle\nsrc/a.js:2:needle(",
  );
  expect(
    await text("search", { pattern: "NEEDLE(\n", path: "src", literal: true, ignoreCase: true, context: 1 }),
  ).toBe("src/a.js-1-one\nsrc/a.js:2:needle(\nsrc/a.js-3-three");
  expect(await text("search", { pattern: "(?<=o)ne$", filesOnly: true })).toBe("src/a.js");
  expect(await text("search", { pattern: "--files" })).toMatch(/^\[No matches/);
  await expect(text("search", { pattern: "needle(" })).rejects.toThrow("literal: true");
});

test("search finds text in every encoding that read knows", async () => {
  const { text } = await folderWith({
    "gbk.txt": iconv.encode("订单编号\n", "gbk"),
    "utf16.txt": Buffer.from("\ufeff订单 café\n", "utf16le"),
    "utf8.txt": "订单\n",
    "western.txt": Buffer.from("un café noir\n", "latin1"),
  });
  expect(await text("search", { pattern: "订单" })).toBe(
    "gbk.txt:1:订单编号\nutf16.txt:1:订单 café\nutf8.txt:1:订单",
  );
  expect(await text("search", { pattern: "café" })).toBe("utf16.txt:1:订单 café\nwestern.txt:1:un café noir");
});

test("long output is bounded, and says what was left out", async () => {
  const files = Array.from({ length: 30 }, (_, index) => [
    `deep/d${index % 3}/f${index}.txt`,
    "hit\n".repeat(10),
  ]);
  const { text } = await folderWith({
    ...Object.fromEntries(files),
    "min.js": `${"wide ".repeat(50_000)}\n`.repeat(4),
  });
  expect(await text("list", { limit: 10 })).toBe(
    "deep/d0/ (10 files)\ndeep/d1/ (10 files)\ndeep/d2/ (10 files)\nmin.js\n[31 files in all. List a folder to see those left out.]",
  );
  expect(await text("list", { glob: "*.txt", limit: 10 })).toMatch(/\[20 more left out/);
  const found = (await text("search", { pattern: "hit" })).split("\n");
  expect([found.length, found.at(-1)]).toEqual([
    201,
    expect.stringContaining("100 more matches in 10 files left out"),
  ]);
  expect((await text("search", { pattern: "wide" })).length).toBeLessThan(2000);
});
