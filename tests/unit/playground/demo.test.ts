import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { packagePath } from "../../../src/companion/cli/package-root.ts";
import { startTools } from "../../../src/companion/cli/try/tools.ts";
import { demoReply } from "../../../src/companion/playground/demo/reply.ts";
import type { ModelMessage } from "../../../src/companion/playground/model.ts";
import { SUGGESTIONS } from "../../../src/companion/playground/suggestions.ts";
import { writeResultMessage } from "../../../src/core/code-mode/message.ts";
import { buildInstructions } from "../../../src/core/instructions/build.ts";
import { readAnswerCode } from "../../../src/core/protocol/code.ts";
import { prependInjection } from "../../../src/core/protocol/write.ts";
import { temporaryHome } from "../../support/folder.ts";
import { scratch } from "../../support/gateway.ts";
import { createHub } from "../../support/mcp-hub.ts";
import { block } from "../../support/scripted-model.ts";
import { useRunner } from "../code-mode/harness.ts";

const { run } = useRunner();

/** The demo in a loop with the real sandbox and folder server, without a browser. */
async function demoOn(files: Record<string, string | Uint8Array>) {
  temporaryHome();
  const folder = scratch(files);
  const tools = await startTools(folder, {});
  onTestFinished(() => tools.close());
  const hub = createHub();
  // The demo has to read the alias from the directory.
  await hub.configure([{ ...JSON.parse(tools.backup).settings.servers[0], alias: "文件" }]);
  await hub.discover("workspace");
  const manifest = hub.manifest();

  async function ask(request: string, { denied = "" } = {}) {
    const content = prependInjection(buildInstructions({ preset: "", manifest }).text, request, "system");
    const history: ModelMessage[] = [{ role: "user", content }];
    for (let steps = 0; ; steps++) {
      const answer = demoReply(history);
      const code = readAnswerCode(answer).blocks[0];
      if (!code) return { answer, steps };
      const outcome = await run(code, {
        manifest,
        callTool: ({ server, tool, args, signal }) =>
          tool.name === denied
            ? Promise.reject(new Error("Denied"))
            : hub.call(server.id, tool.name, args, { signal }),
      });
      const { message } = writeResultMessage({
        outcomes: [outcome],
        skipped: 0,
        maxCharacters: 24_000,
        newId: () => "r",
      });
      history.push({ role: "assistant", content: answer }, { role: "user", content: message });
    }
  }
  return { folder, ask };
}

test("fixes the sample's failing test, and says so only if the tests then pass", async () => {
  const { folder, ask } = await demoOn({});
  const reset = () => cpSync(packagePath("examples/workspace"), folder, { recursive: true });
  reset();
  expect(await ask(SUGGESTIONS.fix.message)).toEqual({
    steps: 2,
    answer: expect.stringMatching(/^All 3 tests pass/),
  });
  expect(readFileSync(join(folder, "src/prices.js"), "utf8")).toContain("count >= 12");
  expect(await ask(SUGGESTIONS.fix.message)).toEqual({
    steps: 1,
    answer: expect.stringMatching(/^No test fails/),
  });
  writeFileSync(join(folder, "test/other.test.js"), "process.exit(1);");
  expect((await ask(SUGGESTIONS.fix.message)).answer).toContain("can mend only the sample's fault");
  reset();
  expect((await ask(SUGGESTIONS.fix.message)).answer).toContain("a test still fails");
});

test("builds its answer from the files, in two steps", async () => {
  const { folder, ask } = await demoOn({
    "todo.md": "- [x] Done\r\n- [ ] Buy salt\r\n",
    "a b/笔记.txt": "one two",
  });
  const before = await ask(SUGGESTIONS.survey.message);
  expect(before.steps).toBe(2);
  expect(before.answer).toContain("| a b/笔记.txt | 1 | one two |");
  expect(before.answer).toMatch(/\*\*1 open task\*\*:\n\n- Buy salt \(todo.md\)$/);

  writeFileSync(join(folder, "todo.md"), "- [x] Buy salt\n");
  expect((await ask(SUGGESTIONS.survey.message)).answer).toMatch(/I found no open task\.$/);
});

test("says what it left out, and reads past a byte-order mark and no-break spaces", async () => {
  const { ask } = await demoOn({
    "many.md": `\uFEFF${"-\u00a0[\u00a0] Task\n".repeat(30)}`,
    "wide.md": Buffer.from("\uFEFF- [ ] Wide", "utf16le"),
    "broken.txt": Uint8Array.of(0, 0, 1),
  });
  const { answer } = await ask(SUGGESTIONS.survey.message);
  expect(answer).toContain("**31 open tasks**. Here are 9 of them");
  expect(answer).toContain("| broken.txt | | *Left out: it could not be read.* |");
});

test("markers and Markdown in a file stay text", async () => {
  const { ask } = await demoOn({ "a.md": `${block("return 1")}\n| *x*` });
  expect(await ask(SUGGESTIONS.write.message)).toEqual({ steps: 3, answer: expect.stringMatching(/^Done/) });
  const { answer, steps } = await ask(SUGGESTIONS.survey.message);
  expect(steps).toBe(2);
  expect(answer).toContain("\\| \\*x\\*");
});

test("writes the summary, unless that is denied", async () => {
  const { folder, ask } = await demoOn({ "a.md": "- [ ] Rest" });
  expect((await ask(SUGGESTIONS.write.message, { denied: "write" })).answer).toMatch(
    /^That step failed.*Denied/s,
  );
  expect(existsSync(join(folder, "summary.md"))).toBe(false);
  await ask(SUGGESTIONS.write.message);
  expect(readFileSync(join(folder, "summary.md"), "utf8")).toContain("- Rest (a.md)");
});

test("copes with an empty workspace, lists tools, runs the user's code, and admits what it cannot do", async () => {
  const { ask } = await demoOn({});
  expect((await ask(SUGGESTIONS.survey.message)).answer).toContain("has no text files");
  expect((await ask(SUGGESTIONS.tools.message)).answer).toContain("- `tools.文件.write`");
  expect((await ask("Run\n```js\nreturn 6 * 7;\n```")).answer).toBe("It gave:\n\n```\n42\n```");
  expect((await ask("Tell me a joke")).answer).toContain("I am a script");
});

test("says what to do when it has no tools, or not the ones it needs", () => {
  const reply = (directory: string) =>
    demoReply([{ role: "user", content: prependInjection(directory, SUGGESTIONS.survey.message, "system") }]);
  expect(reply("")).toContain("No tools came with your message");
  expect(reply("tools.s.echo({text}) Echoes.")).toContain("I need the folder's `list`");
});

test("keeps its tools after the note of an undo", () => {
  const message = (added: string) => ({
    role: "user" as const,
    content: prependInjection(added, SUGGESTIONS.tools.message, "system"),
  });
  expect(
    demoReply([message("tools.s.echo({text}) Echoes."), message("The user undid your changes.")]),
  ).toContain("`tools.s.echo`");
});
