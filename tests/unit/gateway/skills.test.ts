import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { runScript } from "../../../src/companion/gateway/skills/scripts.ts";
import { zip } from "../../support/documents.ts";
import { connect, gatewayWith, isRunning, probe, SOON, scratch } from "../../support/gateway.ts";

const skill = (name: string, description = "Does a thing.", body = "Steps.") =>
  `---\nname: ${name}\ndescription: ${description}\n---\n\n${body}\n`;

async function serve(files: Parameters<typeof scratch>[0], options = {}) {
  const root = scratch(files);
  const gateway = await gatewayWith({ skillFolders: [root], stateFolder: scratch(), ...options });
  return { root, ...gateway, ...(await connect(gateway, "skills")) };
}

test("a skill is a read-only tool, and its scripts are a tool that is not", async () => {
  const { root, client, text } = await serve({
    "notes/SKILL.md": skill("notes", "Takes notes. Use for minutes.", "# Notes\n\n---\nBe brief."),
    "notes/references/样式.md": "Style",
    "notes/assets/dot.png": Uint8Array.of(137, 80, 78, 71, 0),
    "notes/scripts/count.mjs": "",
    "notes/scripts/data.json": "{}",
    "plain/SKILL.md": skill("plain"),
    "README.md": "Not a skill",
  });
  expect((await client.listTools()).tools).toMatchObject([
    { name: "notes", description: "Takes notes. Use for minutes.", annotations: { readOnlyHint: true } },
    {
      name: "run_notes",
      annotations: { readOnlyHint: false },
      inputSchema: { properties: { script: { enum: ["scripts/count.mjs"] } }, required: ["script"] },
    },
    { name: "plain", _meta: { "chat-plus/skill": true } },
  ]);
  expect(await text("notes")).toMatch(/^# Notes\n\n---\nBe brief\..*references\/样式\.md.*run_notes/s);
  expect(await text("plain")).toBe(`Steps.\n\n---\n\nThis skill's folder is ${join(root, "plain")}`);
  expect(await text("notes", { file: "references/样式.md" })).toBe("Style");
  const image = await client.callTool({ name: "notes", arguments: { file: "assets/dot.png" } });
  expect(image.content).toEqual([{ type: "image", mimeType: "image/png", data: "iVBORwA=" }]);
  await expect(text("notes", { file: "style.md" })).rejects.toThrow(/does not exist.*references\/样式\.md/s);
});

test("nothing outside the skill's folder is read, listed or run, by path or by link", async () => {
  const { root, text } = await serve({
    "a/SKILL.md": skill("a"),
    "a/.env": "private",
    "a/scripts/own.mjs": "console.log('own')",
    "a-private/secret.mjs": "console.log('private')",
  });
  const secret = join(root, "a-private/secret.mjs");
  symlinkSync(secret, join(root, "a/scripts/link.mjs"));
  symlinkSync(join(root, "a-private"), join(root, "a/door"));
  symlinkSync(join(root, "a/scripts/own.mjs"), join(root, "a/alias.mjs"));

  for (const file of [
    secret,
    "../a-private/secret.mjs",
    "..\\a-private\\secret.mjs",
    "scripts/link.mjs",
    "door/secret.mjs",
  ]) {
    await expect(text("a", { file })).rejects.toThrow("outside the skill's folder");
    await expect(text("run_a", { script: file })).rejects.toThrow("Invalid arguments");
  }
  await expect(text("a", { file: ".env" })).rejects.toThrow("Hidden files");
  expect(await text("a")).not.toMatch(/link\.mjs|door|\.env/);
  expect(await text("a", { file: "alias.mjs" })).toContain("own");
});

test("a linked skill folder is served, but not a SKILL.md that links out of its folder", async () => {
  const elsewhere = scratch({ "kept/SKILL.md": skill("kept"), "other.md": skill("leaky") });
  const root = scratch({ "leaky/notes.md": "" });
  symlinkSync(join(elsewhere, "kept"), join(root, "kept"));
  symlinkSync(join(elsewhere, "other.md"), join(root, "leaky/SKILL.md"));
  const { skills, logged } = await gatewayWith({ skillFolders: [root, join(elsewhere, "kept")] });
  expect(skills).toEqual(["kept"]);
  expect(logged).toEqual([expect.stringMatching(/leaky.*outside the skill's folder/)]);
});

test.each([
  ["# No front matter", "must start with front matter"],
  ["---\n---\n", 'needs a line "description: ..."'],
  [skill("bad", ""), 'needs a line "description: ..."'],
  [Uint8Array.of(0, 0, 1), "It is not text"],
])("a broken skill is reported once, and the rest are served (%#)", async (content, message) => {
  const { root, client, logged } = await serve({ "bad/SKILL.md": content, "good/SKILL.md": skill("good") });
  expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(["good"]);
  expect(logged).toEqual([expect.stringContaining(message)]);
  expect(logged[0]).toContain(join(root, "bad/SKILL.md"));
});

test.each([
  [skill("other"), { name: "other" }, 'its folder is "odd"'],
  [skill("会议 纪要"), { name: "会议-纪要" }, "lowercase ASCII"],
  [skill("run_Odd"), { name: "run-Odd" }, "lowercase ASCII"],
  ["---\ndescription: Nameless\n---\n", { name: "odd" }, 'no "name"'],
  [skill("odd", "x".repeat(1025)), { description: "x".repeat(1025) }, "Shorten it"],
  [
    skill("odd", "Use when: always,\n  or: never"),
    { description: "Use when: always, or: never" },
    "taken as written",
  ],
  [skill("odd", "Posts to #general in C#"), { description: "Posts to #general in C#" }, "taken as written"],
  [skill("odd", '"Fast" or "slow"\nlicense: MIT'), { description: '"Fast" or "slow"' }, "taken as written"],
  [skill("odd", "[Beta] Does it"), { description: "[Beta] Does it" }, "taken as written"],
  [
    skill("odd", "Fine\nargument-hint: [file] [--all]"),
    { description: "Fine" },
    '"argument-hint" is not valid YAML',
  ],
])("a skill that bends the format is loaded with one warning (%#)", async (content, tool, message) => {
  const { client, logged } = await serve({ "odd/SKILL.md": content });
  expect((await client.listTools()).tools).toMatchObject([tool]);
  expect(logged).toEqual([expect.stringMatching(/^Loaded the skill/)]);
  expect(logged[0]).toContain(message);
});

test.each([
  [skill("a", '"Use when: #1" # a comment'), "Use when: #1"],
  [
    skill("a", "|\n  One: 1\n\n  # Two\n# a comment\nmetadata:\n  name: inner\ntools:\n- Read"),
    "One: 1\n\n# Two",
  ],
  [skill("a", "\n  See https://example.com/#top\n  for C#"), "See https://example.com/#top for C#"],
  ["---\nname：a\ndescription：整理：会议\n---\n", "整理：会议"],
  ["---\n  name: a\n  description: Indented\n---\n", "Indented"],
  [iconv.encode(skill("a", "整理会议纪要"), "gbk"), "整理会议纪要"],
])("a sound skill raises no warning (%#)", async (content, description) => {
  const { client, logged } = await serve({ "a/SKILL.md": content });
  expect([(await client.listTools()).tools, logged]).toMatchObject([[{ name: "a", description }], []]);
});

test("skills are found in nested and dot folders, and in ZIPs", async () => {
  const packed = zip({
    "repo-main\\skills\\packed\\SKILL.md": skill("packed"),
    "repo-main/skills/packed/tool": "#!/bin/sh\necho unpacked",
    "__MACOSX/repo-main/x/SKILL.md": "junk",
  });
  const { root, skills, logged, text } = await serve({
    ".claude/skills/dot/SKILL.md": skill("dot"),
    "plugins/office/skills/.curated/deep/SKILL.md": skill("deep"),
    "plugins/office/skills/.curated/deep/assets/SKILL.md": skill("pattern"),
    "node_modules/x/SKILL.md": skill("x"),
    "downloads/collection.zip": packed,
    "downloads/flat.skill": zip({ "SKILL.md": skill("flat") }),
    "downloads/photos.zip": zip({ "a.txt": "" }),
    "downloads/slip.zip": zip({ "s/SKILL.md": skill("s"), "../../out.txt": "" }),
  });
  expect(skills.sort()).toEqual(["deep", "dot", "flat", "packed"]);
  expect(logged).toEqual([expect.stringMatching(/slip\.zip.*leads out/)]);
  expect(await text("run_packed", { script: "tool" })).toBe("unpacked\n");
  symlinkSync(root, join(root, "plugins/circle"));
  const direct = await gatewayWith({
    skillFolders: [join(root, "downloads/flat.skill"), join(root, "plugins")],
    stateFolder: scratch(),
  });
  expect(direct.skills.sort()).toEqual(["deep", "dot", "flat", "packed"]);
});

test("a SKILL.md saved on Windows is read, and an edit needs no restart", async () => {
  const saved = Buffer.from(
    `\ufeff${skill("2048", ">\n  会议\n  纪要", "一\n二").replaceAll("\n", "\r\n")}`,
    "utf16le",
  );
  const { root, client, text } = await serve({ "2048/SKILL.md": saved });
  expect((await client.listTools()).tools).toMatchObject([{ name: "2048", description: "会议 纪要" }]);
  expect(await text("2048")).toMatch(/^一\n二\n/);
  writeFileSync(join(root, "2048/SKILL.md"), skill("2048", "New", "Edited"));
  expect(await text("2048")).toMatch(/^Edited\n/);
});

test("missing and empty folders and clashing names are reported", async () => {
  const [first, second] = [1, 2].map(() => scratch({ "same/SKILL.md": skill("same") }));
  const skillFolders = [first, second, join(first, "absent"), scratch()];
  const gateway = await gatewayWith({ skillFolders, servers: { skills: probe() } });
  expect(gateway.logged).toEqual(
    ["has the same name", "does not exist", "holds no skills", "Rename it in the config"].map((part) =>
      expect.stringContaining(part),
    ),
  );
  expect(await (await connect(gateway, "skills")).text("same")).toContain(first);
});

test("a collection's translations and copies give one warning, which hides no other", async () => {
  const names = ["a", "b", "c"];
  const { root, skills, logged, text } = await serve({
    ...Object.fromEntries(
      ["skills", ".agents/skills", "docs/zh-CN/skills"].flatMap((place) =>
        names.map((name) => [`${place}/${name}/SKILL.md`, skill(name, "Does a thing.", `From ${place}.`)]),
      ),
    ),
    "skills/bad/SKILL.md": "# No front matter",
  });
  expect(skills).toEqual(names);
  expect(await text("a")).toMatch(/^From skills\./);
  expect(logged).toEqual([
    expect.stringContaining("must start with front matter"),
    expect.stringContaining(`6 skills in ${root} repeat a name`),
  ]);
  const chinese = await gatewayWith({ skillFolders: [join(root, "docs/zh-CN")] });
  expect([chinese.skills, chinese.logged]).toEqual([names, []]);
});

describe("a script", () => {
  const withScript = (name: string, source: string) =>
    serve({ "s/SKILL.md": skill("s"), [`s/scripts/${name}`]: source });
  const HANG = `const child = require("child_process").spawn(process.execPath, ["-e", "setInterval(() => {}, 1000)"]);
    require("fs").writeFileSync("pids", JSON.stringify([process.pid, child.pid]));`;

  test("gets its arguments and input exactly, with no shell", async () => {
    const source = `console.log(JSON.stringify([process.argv.slice(2), require("fs").readFileSync(0, "utf8"), process.cwd()]))`;
    const { root, json } = await withScript("echo.cjs", source);
    const args = ["a b", "$(touch made)", "; touch made", "*", "", '"文件"'];
    expect(await json("run_s", { script: "scripts/echo.cjs", args, stdin: "入\n" })).toEqual([
      args,
      "入\n",
      join(root, "s"),
    ]);
    expect(existsSync(join(root, "s/made"))).toBe(false);
  });

  test("works in the user's folder, with its own package and the config's variables", async () => {
    const work = scratch({
      "input.txt": "mine",
      "scripts/__init__.py": "",
      "core.py": "raise Exception('hidden')",
    });
    const report = "import os, sys\nprint(VALUE, open(sys.argv[1]).read(), os.environ['API_KEY'])";
    const files = {
      "pdf-tools/SKILL.md": skill("pdf-tools"),
      "pdf-tools/core/values.py": "VALUE = 7",
      "pdf-tools/ooxml/bin/absolute.py": `from core.values import VALUE\n${report}`,
      "pdf-tools/scripts/shared.py": "VALUE = 8",
      "pdf-tools/scripts/relative.py": `from .shared import VALUE\n${report}`,
    };
    const { text } = await serve(files, { skillVariables: { API_KEY: "k" } });
    const told = /tools\.skills\.(run\S+)\(/.exec(await text("pdf-tools"))![1];
    expect(told).toBe("run_pdf_tools");
    const run = (script: string, cwd = work) => text(told, { script, args: ["input.txt"], cwd });
    expect([await run("ooxml/bin/absolute.py"), await run("scripts/relative.py")]).toEqual([
      "7 mine k\n",
      "8 mine k\n",
    ]);
    await expect(run("scripts/relative.py", ".")).rejects.toThrow("absolute path");
  });

  test("that fails gives its exit code and both outputs", async () => {
    const { text } = await withScript("fail.sh", 'echo "so far $1"; echo "no luck" >&2; exit 7');
    await expect(text("run_s", { script: "scripts/fail.sh", args: ["$HOME"] })).rejects.toThrow(
      /exit code 7.*so far \$HOME.*no luck/s,
    );
  });

  test("may print up to the output limit, and is stopped past it", async () => {
    const { text } = await withScript(
      "print.cjs",
      'process.stdout.write("x".repeat(Number(process.argv[2])))',
    );
    const print = (bytes: number) => text("run_s", { script: "scripts/print.cjs", args: [String(bytes)] });
    expect((await print(1024 * 1024)).length).toBe(1024 * 1024);
    await expect(print(1024 * 1024 + 1)).rejects.toThrow("output limit of 1 MB");
  });

  test("is stopped at the time limit", async () => {
    const folder = scratch({ "scripts/hang.cjs": "setInterval(() => {}, 1000)" });
    const run = { script: "scripts/hang.cjs", args: [], stdin: "" };
    const { failure } = await runScript(folder, run, new AbortController().signal, {
      seconds: 0.2,
      megabytes: 1,
    });
    expect(failure).toContain("time limit of 0.2 s");
  });

  test.each(["the call is cancelled", "the gateway closes"])(
    "ends with its children when %s",
    async (event) => {
      const { root, text, close } = await withScript("hang.cjs", HANG);
      const stop = new AbortController();
      const call = text("run_s", { script: "scripts/hang.cjs" }, { signal: stop.signal }).catch(
        () => "failed",
      );
      const running = () => JSON.parse(readFileSync(join(root, "s/pids"), "utf8")).map(isRunning);
      await expect.poll(running, SOON).toEqual([true, true]);
      if (event === "the call is cancelled") stop.abort();
      else await close();
      expect(await call).toBe("failed");
      await expect.poll(running, SOON).toEqual([false, false]);
    },
  );
});
