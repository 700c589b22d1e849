import { chmodSync, existsSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { ONE_BROWSER } from "../support/browser.ts";
import { startCli } from "../support/cli.ts";
import { scratch } from "../support/gateway.ts";
import { startEndpoint, streamChunks } from "../support/model-endpoint.ts";
import { block } from "../support/scripted-model.ts";

/** With a temporary folder of its own, to see what it leaves behind. */
function startTry(args: string[], env = {}) {
  const temporary = scratch();
  const cli = startCli(["try", "--headless", ...args], {
    env: { TMPDIR: temporary, TEMP: temporary, ...env },
  });
  onTestFinished(async () => void (await cli.stop()));
  return { ...cli, leftovers: () => readdirSync(temporary) };
}

/** As on a system that forbids user namespaces. */
function withoutSandbox() {
  const folder = scratch({ bwrap: "#!/bin/sh\necho 'bwrap: Permission denied' >&2; exit 1" });
  chmodSync(join(folder, "bwrap"), 0o755);
  return { PATH: `${folder}${delimiter}${process.env.PATH}` };
}

test.each(ONE_BROWSER)("try plays the demo in %s, and cleans up", async (kind) => {
  const hasSandbox = kind === "chrome" || process.platform !== "linux";
  const cli = startTry(["--browser", kind], hasSandbox ? {} : withoutSandbox());
  const { code, stdout, stderr } = await cli.exited;
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  expect(stdout).toMatch(
    /This fails: \*\*a dozen gets.*^ {2}- .*count > 12.*^ {2}\+ .*count >= 12.*All 3 tests pass.*has its old bytes again/ms,
  );
  if (process.platform === "linux")
    expect(stdout).toContain(hasSandbox ? "Runs in the sandbox" : "does not start here");
  expect(stdout).toContain("The loop finished. Tool steps: 2.");
  expect(cli.leftovers()).toEqual([]);
});

describe("try", () => {
  const browser = ["--browser", ONE_BROWSER[0]!];

  test("answers differently when the workspace holds something else", async () => {
    const workspace = scratch({ "todo.md": "- [ ] Feed the sourdough" });
    const { code, stdout } = await startTry([...browser, "--workspace", workspace]).exited;
    expect(code).toBe(0);
    expect(stdout).toContain("- Feed the sourdough (todo.md)");
    expect(stdout).not.toContain("second oven");
    expect(readdirSync(workspace)).toEqual(["todo.md"]);
  });

  test("loops with a model behind --model-url, denies its write, and fails when the model does", async () => {
    const workspace = scratch({ "a.txt": "inside a" });
    const code = `console.log((await tools.workspace.read({ path: "a.txt" })).text);
await tools.workspace.write({ path: "b.txt", content: "b" });`;
    const endpoint = await startEndpoint((response, index) =>
      index === 0
        ? streamChunks(response, [block(code), "[DONE]"])
        : response.writeHead(500).end("Out of order"),
    );
    const args = [...browser, "--workspace", workspace, "--model-url", endpoint.url, "--model", "tiny"];
    const result = await startTry(args, { CHAT_PLUS_MODEL_KEY: "key" }).exited;

    expect(result).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/did not finish.*500: Out of order/),
    });
    const [first, second] = endpoint.requests;
    expect(first).toMatchObject({ authorization: "Bearer key", body: { model: "tiny" } });
    expect(first!.body.messages[0].content).toMatch(/^tools\.skills\./m);
    expect(second!.body.messages[2].content).toMatch(/result: error.*inside a/s);
    expect(existsSync(`${workspace}/b.txt`)).toBe(false);
  });

  test.skipIf(process.platform === "win32")("cleans up after Ctrl+C", async () => {
    const cli = startTry(browser);
    await cli.waitFor(/^Workspace/m);
    expect((await cli.stop("SIGINT")).code).toBe(130);
    expect(cli.leftovers()).toEqual([]);
  });

  test.each([
    [["--model", "tiny"], "--model-url and --model go together"],
    [["--model-url", "localhost:11434"], "Give an http or https address"],
    [["--workspace", "no-such-folder"], "no-such-folder is not one"],
    [["--browser", "no-such-browser"], '--browser names "no-such-browser"'],
  ])("refuses %j", async (args, message) => {
    expect(await startTry(args).exited).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
  });
});
