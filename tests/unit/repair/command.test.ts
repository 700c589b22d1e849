import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { packagePath } from "../../../src/companion/cli/package-root.ts";
import { runCli } from "../../support/cli.ts";
import { fixture, sse } from "./support.ts";

const scratch = mkdtempSync(join(tmpdir(), "chat-plus-repair-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

function file(name: string, contents: string | Uint8Array) {
  writeFileSync(join(scratch, name), contents);
  return join(scratch, name);
}

const adapter = (...args: string[]) => runCli(["adapter", ...args], { cwd: scratch });
const URL = "https://a.example/api/v1/chat/completions";

test("a scaffold passes its check, replays exactly, and is never overwritten", async () => {
  expect(await adapter("new", "mine", "--host", "https://a.example/c/1")).toMatchObject({ code: 0 });
  expect(await adapter("check", "mine.js")).toMatchObject({
    code: 0,
    stderr: "",
    stdout: expect.stringContaining("“a.example”"),
  });
  const replayed = await adapter(
    "replay",
    "mine.js",
    "--url",
    URL,
    "--response",
    file("a.sse", sse(["Hi ", "there"])),
  );
  expect(replayed).toMatchObject({ code: 0, stdout: "Hi there", stderr: "" });
  expect(await adapter("new", "mine.js")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("exists already"),
  });
});

test("the build ships types that compile by themselves", async () => {
  await adapter("--help");
  const types = file("alone.d.ts", readFileSync(packagePath("dist/cli/adapter.d.ts")));
  const use = file(
    "use.ts",
    'import type { Adapter } from "./alone"; export const two: Adapter["meta"]["contractVersion"] = 2;',
  );
  execFileSync(
    process.execPath,
    [packagePath("node_modules/typescript/bin/tsc"), "--noEmit", "--strict", types, use],
    { cwd: scratch },
  );
});

test("check gives the file and line of an error, in a script as Windows saves it", async () => {
  const script = fixture("careful.js").replace("last.content)", "lsat.content)").replaceAll("\n", "\r\n");
  file("windows.js", Buffer.from(`\uFEFF${script}`, "utf16le"));
  expect(await adapter("check", "windows.js")).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringMatching(/^windows.js:18: error: .*lsat/),
  });
});

test.each([
  [["check", "nosuch"], /no adapter “nosuch”.*playground/],
  [["check", "no/such.js"], /no\/such.js: It does not exist/],
  [["replay", "playground", "--response", "x"], /Say what to replay/],
  [["replay", "playground", "--url", URL, "--response", file("b.sse", "x")], /URL not watched/],
  [["replay", "playground", "--har", file("cut.har", '{"log":')], /cut.har: It is not valid JSON/],
  [["replay", "playground", "--sample", file("c.har", '{"log":{}}')], /not a recorded sample/],
  [
    ["replay", "playground", "--sample", file("v9.json", '{"kind":"chat-plus-sample","version":9}')],
    /Update Chat Plus/,
  ],
])("%j fails with its reason, and prints no answer", async (args, reason) => {
  expect(await adapter(...args)).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringMatching(reason),
  });
});

test("an unfinished stream prints nothing", async () => {
  const stream = file("half.sse", 'data: {"answerId":"a"}\n\ndata: {"text":"Half"}\n\n');
  const result = await adapter(
    "replay",
    "playground",
    "--url",
    "http://127.0.0.1/api/chat",
    "--response",
    stream,
  );
  expect(result).toMatchObject({ code: 1, stdout: "", stderr: expect.stringContaining("Stopped") });
});

test("a sample of version 1 opens, and learn prints a script that replays it", async () => {
  const sample = packagePath("tests/fixtures/samples/version-1.json");
  const learned = await adapter("learn", "--sample", sample);
  expect(learned).toMatchObject({ code: 0, stderr: "" });
  expect(await adapter("replay", file("learned.js", learned.stdout), "--sample", sample)).toMatchObject({
    code: 0,
    stdout: "Good morning! **How** can I help?",
  });
  const blank = JSON.stringify({ ...JSON.parse(readFileSync(sample, "utf8")), bubblesHtml: "" });
  expect(await adapter("learn", "--sample", file("blank.json", blank))).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining("blank.json: The bubbles were not learned"),
  });
});
