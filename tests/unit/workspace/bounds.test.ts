import { readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join, win32 } from "node:path";
import { expect, test } from "vitest";
import { absolutePath, isGitName } from "../../../src/companion/gateway/workspace/paths/written.ts";
import { alwaysAsks, callMeta, effectOf, modeAllows } from "../../../src/core/workspace/folder.ts";
import { folderClient, folderWith, temporaryHome } from "../../support/folder.ts";
import { connect, gatewayWith, scratch } from "../../support/gateway.ts";

const attempts = (path: string): [string, object][] => [
  ["read", { path }],
  ["search", { pattern: ".", path }],
  ["edit", { edits: [{ path, oldText: "x", newText: "y" }] }],
  ["write", { path, content: "y" }],
];

test("no tool leaves the folder, by path or by link", async () => {
  const outside = scratch({ "kept.txt": "x" });
  const { text, path, root } = await folderWith({ "a.txt": "x" });
  symlinkSync(outside, path("door"));
  symlinkSync(join(outside, "absent.txt"), path("dangling"));
  symlinkSync("a.txt", path("alias"));
  symlinkSync("loop", path("loop"));
  for (const way of [
    join(outside, "kept.txt"),
    "../x",
    "..\\x",
    `${root}-beside/x`,
    "door/kept.txt",
    "door/new/x",
    "dangling",
    "~/x",
    "C:\\x",
  ]) {
    for (const [name, args] of attempts(way))
      await expect(text(name, args)).rejects.toThrow("outside the folder");
  }
  await expect(text("move", { from: "a.txt", to: "door/a.txt" })).rejects.toThrow("outside the folder");
  await expect(text("run", { command: "true", cwd: "door" })).rejects.toThrow("outside the folder");
  await expect(text("read", { path: "loop" })).rejects.toThrow("circle");
  await text("remove", { path: "door", recursive: true });
  expect(readdirSync(outside)).toEqual(["kept.txt"]);
  await text("write", { path: "alias", content: "through" });
  expect(await text("read", { path: path("a.txt") })).toBe("through");
});

test(".git is never written", async () => {
  const { text, path } = await folderWith({ ".git/HEAD": "x", "sub/.git/HEAD": "x", "a.txt": "x" });
  symlinkSync(".git", path("alias"));
  for (const [name, args] of [
    ...[".git/hooks/pre-commit", ".GIT/x", "alias/HEAD", "new/.git"].map((path) => [
      "write",
      { path, content: "" },
    ]),
    ["move", { from: "a.txt", to: ".git/a" }],
    ["move", { from: ".git", to: "plain" }],
    ["remove", { path: "sub", recursive: true }],
  ] as [string, object][]) {
    await expect(text(name, args)).rejects.toThrow("never written");
  }
  await text("write", { path: ".gitignore", content: "x" });
});

test("secrets are neither read, searched nor uncovered until the user allows it", async () => {
  const secrets = [".env", "api/.env.local", "tls/server.KEY", "id_ed25519", ".ssh/config"];
  const harmless = [".env.example", "id_ed25519.pub", "src/env.js", "src/keys.ts"];
  const { text, preview, path } = await folderWith(
    Object.fromEntries([...secrets, ...harmless].map((name) => [name, "x"])),
  );
  symlinkSync(".env", path("notes.txt"));
  for (const [name, args] of [...secrets, "notes.txt"].flatMap(attempts)) {
    await expect(text(name, args)).rejects.toThrow("may hold secrets");
  }
  await expect(text("move", { from: ".env", to: "plain.txt" })).rejects.toThrow("may hold secrets");
  await expect(text("move", { from: ".ssh", to: "plain" })).rejects.toThrow("may hold secrets");
  await expect(text("read", { path: ".env", secrets: true })).rejects.toThrow("Invalid arguments");
  expect(await preview("remove", { path: "api", recursive: true })).toMatchObject({ kind: "refused" });
  const found = async (meta = {}) =>
    (await text("search", { pattern: "x", glob: "*", ignored: true, filesOnly: true }, meta)).split("\n");
  expect(await found()).toEqual(harmless);
  expect(await found({ secrets: true })).toEqual([...secrets, ...harmless].sort());
  expect(await text("read", { path: ".env" }, { secrets: true })).toBe("x");
  expect(await text("write", { path: "web/.env", content: "A=1" })).toContain("Created");
});

test("in a home folder, the gateway's own files stay closed whatever is allowed", async () => {
  const home = temporaryHome({
    ".config/chat-plus/gateway-token": "x",
    ".bash_history": "x",
    "mcp.json": "x",
    "a.txt": "x",
  });
  const { text } = await folderClient(home, {
    stateFolder: join(home, "state"),
    privatePaths: [join(home, "mcp.json")],
  });
  const allowed = { secrets: true };
  await text("write", { path: "a.txt", content: "x!" });
  for (const [name, args] of [".config/chat-plus/gateway-token", "mcp.json", "state/undo"].flatMap(
    attempts,
  )) {
    await expect(text(name, args, allowed)).rejects.toThrow("private files");
  }
  for (const path of [
    ".local/share/chat-plus/companion/main.js",
    ".config/chromium/NativeMessagingHosts/a.json",
  ]) {
    await expect(text("write", { path, content: "" }, allowed)).rejects.toThrow("Chat Plus itself");
  }
  await expect(text("move", { from: ".config", to: "open" }, allowed)).rejects.toThrow("Chat Plus itself");
  expect(await text("search", { pattern: ".", filesOnly: true })).toBe("a.txt");
  expect(await text("search", { pattern: ".", filesOnly: true }, allowed)).toBe(".bash_history\na.txt");
});

test("Windows paths, with the platform injected", () => {
  const resolve = (written: string) => absolutePath("C:\\My 项目", written, win32);
  expect(["src/a.js", "src\\a.js", "C:/My 项目/src/a.js"].map(resolve)).toEqual(
    Array(3).fill("C:\\My 项目\\src\\a.js"),
  );
  for (const name of [".env::$DATA", ".git./config", "a.txt ", "NUL", "docs/com1.txt"]) {
    expect(() => resolve(name)).toThrow("Windows allows");
  }
  for (const name of ["\\\\host\\share\\a", "\\\\?\\C:\\a"]) expect(() => resolve(name)).toThrow("outside");
  expect(() => resolve("src\new.js")).toThrow("forward slashes");
  expect(absolutePath("\\\\nas\\team", "a.txt", win32)).toBe("\\\\nas\\team\\a.txt");
  expect(["GIT~1", ".g\u200cit", ".github"].map(isGitName)).toEqual([true, true, false]);
});

test("each mode lets through what it names, and a command with no sandbox always asks", () => {
  const inside = { kind: "command", token: "", command: "", cwd: "" } as const;
  const outside = { ...inside, noSandbox: { cause: "asked" } } as const;
  const passes = (mode: any) => {
    const server = { url: "http://127.0.0.1:1", folder: mode && { mode, secrets: false } };
    return [
      modeAllows(server, "change", undefined),
      ...[inside, outside, undefined].map((preview) => modeAllows(server, "command", preview)),
    ];
  };
  expect([undefined, "edits", "commands"].map(passes)).toEqual([
    [false, false, false, false],
    [true, false, false, false],
    [true, true, false, false],
  ]);
  expect([inside, outside, undefined].map((preview) => alwaysAsks("command", preview))).toEqual([
    false,
    true,
    true,
  ]);
  const mark = { "chat-plus/workspace": { effect: "change" } };
  expect(["http://127.0.0.1:1", "https://example.com"].map((url) => effectOf({ url }, mark))).toEqual([
    "change",
    undefined,
  ]);
});

test("a mode and an allowance do not pass to another folder under the same name", async () => {
  const { root, preview, text } = await folderWith({ ".env": "x" });
  const shown = await preview("write", { path: "a.txt", content: "" });
  const outcome = async (chosenFor: string) => {
    const server = {
      url: "http://127.0.0.1:1",
      folder: { mode: "edits", secrets: true, root: chosenFor },
    } as const;
    const read = await text("read", { path: ".env" }, callMeta(server)["chat-plus/workspace"]!).catch(
      () => "refused",
    );
    return [modeAllows(server, "change", shown), read];
  };
  expect([await outcome(root), await outcome("/another")]).toEqual([
    [true, "x"],
    [false, "refused"],
  ]);
});

test("the gateway serves each folder under its own name, with instructions as the folder is now", async () => {
  const home = temporaryHome();
  const root = scratch({
    ".git/HEAD": "ref: refs/heads/feature/a\n",
    "CLAUDE.md": "Use tabs.\r\n",
    "src/a.js": "",
  });
  const other = join(scratch({ "My Notes/a.md": "" }), "My Notes");
  const gateway = await gatewayWith({ workspaces: [root, other, root], stateFolder: home });
  expect(gateway.servers).toEqual(["workspace", "workspace-my-notes"]);
  const instructions = async (kind: any) =>
    (await connect(gateway, "workspace", { kind })).client.getInstructions()!;
  for (const part of [
    `Root: ${root}`,
    "Shell: bash",
    "Git branch: feature/a",
    "src/a.js",
    "CLAUDE.md:\nUse tabs.",
  ]) {
    expect(await instructions("session")).toContain(part);
  }
  const rules = Array.from({ length: 3000 }, (_, index) => `Rule ${index + 1}.\n`).join("");
  writeFileSync(join(root, "AGENTS.md"), rules);
  const cut = await instructions("2026-07-28");
  const [, last, offset] = /Rule (\d+)\.\n\[Cut here.*offset: (\d+)/.exec(cut)!;
  expect([cut.length <= 12_000, Number(offset), cut.includes("Use tabs")]).toEqual([
    true,
    Number(last) + 1,
    false,
  ]);
  expect(await (await connect(gateway, "workspace-my-notes")).text("list")).toBe("a.md");
});
