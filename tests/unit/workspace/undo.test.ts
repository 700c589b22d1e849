import {
  chmodSync,
  readdirSync,
  readlinkSync,
  renameSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { History } from "../../../src/companion/gateway/workspace/changes/history.ts";
import { folderClient, folderWith } from "../../support/folder.ts";
import { scratch } from "../../support/gateway.ts";

const edit = (path: string, oldText: string, newText: string, all = false) => ({
  edits: [{ path, oldText, newText, all }],
});
const lines = (count: number) => Array.from({ length: count }, (_, index) => `line ${index + 1}\n`).join("");

test("a preview shows the difference from the disk, and changes nothing", async () => {
  const files = { "a.txt": lines(5000).replaceAll("\n", "\r\n"), "b.txt": "precious", "c.bin": "\0\x01\x02" };
  const { preview, disk } = await folderWith(files);
  const shown = async (name: string, args: object) => (await preview(name, args)).files;
  const around = (middle: string) => `line 97\nline 98\nline 99\n${middle}\nline 101\nline 102\nline 103\n`;
  expect(await shown("edit", edit("a.txt", "line 100\n", "new\n"))).toMatchObject([
    {
      path: "a.txt",
      action: "modify",
      excerpts: [{ line: 97, before: around("line 100"), after: around("new") }],
    },
  ]);
  expect(await shown("write", { path: "b.txt", content: "other\n" })).toMatchObject([
    { excerpts: [{ before: "precious", after: "other\n" }] },
  ]);
  expect(await shown("move", { from: "c.bin", to: "b.txt", overwrite: true })).toMatchObject([
    { path: "b.txt", action: "remove", excerpts: [{ before: "precious", after: "" }] },
    { path: "c.bin", action: "move", to: "b.txt" },
  ]);
  expect(await shown("remove", { path: "c.bin" })).toMatchObject([{ omitted: "binary", bytesBefore: 3 }]);
  const large = await shown("write", { path: "new/d.txt", content: lines(50_000) });
  expect(large).toMatchObject([{ path: "new/d.txt", action: "create", omitted: "size" }]);
  expect(large[0].excerpts[0].after.length).toBeLessThanOrEqual(200_000);
  expect(await preview("edit", edit("b.txt", "absent", ""))).toMatchObject({ kind: "refused" });
  expect(await preview("run", { command: "touch ran" })).toMatchObject({ kind: "command" });
  expect(disk()).toEqual(files);
});

test.each([
  ["edit", edit("a.txt", "one", "1")],
  ["write", { path: "a.txt", content: "new" }],
  ["remove", { path: "a.txt" }],
  ["move", { from: "a.txt", to: "b.txt" }],
])("%s is refused if the file changes after its preview", async (name, args) => {
  const { preview, text, path, disk } = await folderWith({ "a.txt": "one\n" });
  const { token } = await preview(name, args);
  writeFileSync(path("a.txt"), "one\nmine\n");
  await expect(text(name, args, { expect: token })).rejects.toThrow(
    /a\.txt.* changed after the user was shown/,
  );
  expect(disk()).toEqual({ "a.txt": "one\nmine\n" });
});

test("an edit beside another may not do more than it showed, and a write may not follow one", async () => {
  const { preview, text } = await folderWith({ "a.txt": "x y\n" });
  const calls = [
    ["edit", edit("a.txt", "y", "x")],
    ["edit", edit("a.txt", "x", "z", true)],
    ["write", { path: "a.txt", content: "" }],
  ] as const;
  const previews = await Promise.all(calls.map(([name, args]) => preview(name, args)));
  const outcomes = await Promise.allSettled(
    calls.map(([name, args], index) => text(name, args, { expect: previews[index].token })),
  );
  expect(outcomes.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "rejected"]);
});

test.each(["one by one", "as a block"])("after a restart, undo restores the exact state, %s", async (way) => {
  const binary = Buffer.of(0, 255, 13, 10, 200);
  const first = await folderWith({ "a.txt": "one\r\n", "b.txt": "b", "d/run.bin": binary });
  chmodSync(first.path("d/run.bin"), 0o750);
  symlinkSync("../a.txt", first.path("d/link"));
  const before = first.disk();
  const changes: string[] = [];
  for (const [name, args] of [
    ["edit", edit("a.txt", "one", "two")],
    ["move", { from: "a.txt", to: "b.txt", overwrite: true }],
    ["edit", edit("b.txt", "two", "three")],
    ["write", { path: "x/y/new.txt", content: "new" }],
    ["move", { from: "x", to: "z/x" }],
    ["remove", { path: "d", recursive: true }],
  ] as const) {
    changes.push((await first.succeed(name, args)).change);
  }
  await first.client.close();

  const { undo, text, preview, disk, bytes, path } = await folderClient(first.root, {
    stateFolder: first.stateFolder,
  });
  if (way === "as a block") expect(await undo(...changes)).toMatchObject({ status: "undone" });
  else for (const _ of changes) await text("undo", {}, { expect: (await preview("undo")).token });
  expect(disk()).toEqual(before);
  expect([
    bytes("d/run.bin"),
    statSync(path("d/run.bin")).mode & 0o777,
    readlinkSync(path("d/link")),
  ]).toEqual([binary, 0o750, "../a.txt"]);
  expect(await undo(...changes)).toEqual({ status: "undone", paths: [] });
  await expect(text("undo")).rejects.toThrow(/no change left.*commands/);
});

test("undo never overwrites later work, and a block is undone whole or not at all", async () => {
  const { succeed, undo, text, path, disk } = await folderWith({ "a.txt": "a", "m.txt": "m" });
  const written = await succeed("write", { path: "a.txt", content: "A" });
  const moved = await succeed("move", { from: "m.txt", to: "n.txt" });
  const created = await succeed("write", { path: "d/b.txt", content: "B" });
  writeFileSync(path("a.txt"), "mine");
  writeFileSync(path("d/mine.txt"), "mine");
  const before = disk();
  expect(await undo(written.change, moved.change, created.change)).toEqual({
    status: "conflict",
    paths: ["a.txt"],
  });
  expect(disk()).toEqual(before);

  expect(await undo(created.change)).toEqual({ status: "undone", paths: ["d/b.txt"] });
  await text("undo");
  await expect(text("undo")).rejects.toThrow("later work would be lost");
  expect(disk()).toEqual({ "a.txt": "mine", "m.txt": "m", d: null, "d/mine.txt": "mine" });
  expect(await undo("../../other")).toEqual({ status: "expired" });
});

test("undo does not follow a folder that has become a link", async () => {
  const { succeed, undo, path } = await folderWith({ "d/a.txt": "a" });
  const { change } = await succeed("write", { path: "d/a.txt", content: "b" });
  const outside = join(scratch(), "d");
  renameSync(path("d"), outside);
  symlinkSync(outside, path("d"));
  expect(await undo(change)).toEqual({ status: "conflict", paths: ["d/a.txt"] });
});

test("the copies are bounded in number and size, and belong to their folder", async () => {
  const state = scratch();
  const limits = { changes: 3, megabytes: 1, days: 30 };
  const history = new History(state, "/project", limits);
  const add = (size: number) =>
    history.add([{ name: "a", expected: "", entry: { kind: "file", bytes: Buffer.alloc(size) } }]);
  const ids = [await add(1), await add(1), await add(1), await add(500_000)];
  expect(readdirSync(join(state, "undo")).sort()).toEqual(ids.slice(1));
  const last = await add(500_000);
  expect(readdirSync(join(state, "undo"))).toEqual([last]);
  expect(await new History(state, "/other", limits).wayBack(last)).toBeUndefined();
});

test("a change is refused if no copy can be kept", async () => {
  const { text, disk } = await folderWith({ "a.txt": "a" }, { home: { state: "a file" } });
  await expect(text("write", { path: "a.txt", content: "b" })).rejects.toThrow("keep a copy for undo");
  expect(disk()).toEqual({ "a.txt": "a" });
});
