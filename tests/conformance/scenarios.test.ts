import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { afterAll, beforeAll, expect, test } from "vitest";
import { LOOPBACK_ONLY } from "../support/mcp-servers.ts";

const SUITE = createRequire(import.meta.url).resolve("@modelcontextprotocol/conformance/dist/index.js");
const OLDER_NODE = new URL("./older-node.mjs", import.meta.url).href;

/** docs/mcp.md gives the reasons. */
const LEFT_OUT = [
  "auth/basic-cimd",
  "auth/client-credentials-jwt",
  "auth/client-credentials-basic",
  "auth/cross-app-access-complete-flow",
];

const folder = await mkdtemp(join(tmpdir(), "chat-plus-conformance-"));

function runSuite(...args: string[]): Promise<{ passed: boolean; output: string }> {
  const command = ["--import", OLDER_NODE, "--import", LOOPBACK_ONLY, SUITE, ...args];
  // The suite hands the client's command to a shell unquoted, so the command holds no path.
  const env = { ...process.env, PATH: `${dirname(process.execPath)}${delimiter}${process.env.PATH}` };
  return new Promise((resolve) => {
    execFile(process.execPath, command, { cwd: folder, env }, (error, stdout, stderr) =>
      resolve({ passed: !error, output: stdout + stderr }),
    );
  });
}

const listing = await runSuite("list", "--client");
const scenarios = Array.from(listing.output.matchAll(/^ +- (\S+)/gm), ([, name]) => name!);
const applicable = scenarios.filter((name) => !LEFT_OUT.includes(name));

beforeAll(async () => {
  await build({
    entryPoints: [fileURLToPath(new URL("./client.ts", import.meta.url))],
    outfile: join(folder, "client.mjs"),
    bundle: true,
    format: "esm",
    // The SDK's browser build, as in the extension.
    platform: "browser",
  });
});
afterAll(() => rm(folder, { recursive: true }));

test("the manual gives the count, and names each scenario that is left out", async () => {
  const manual = await readFile(new URL("../../docs/mcp.md", import.meta.url), "utf8");
  expect(scenarios, listing.output).toEqual(expect.arrayContaining(LEFT_OUT));
  expect(manual).toContain(`${applicable.length} of the ${scenarios.length}`);
  for (const name of LEFT_OUT) expect(manual).toContain(name);
});

async function expectToPass(scenario: string) {
  const client = "node --disallow-code-generation-from-strings client.mjs";
  const { passed, output } = await runSuite("client", "--command", client, "--scenario", scenario);
  expect(passed, output).toBe(true);
  expect(output).toMatch(/Passed: [1-9]/);
}

// This one measures how long the client waits, so nothing runs beside it.
const TIMED = "sse-retry";

test(TIMED, () => expectToPass(TIMED));
test.concurrent.each(applicable.filter((name) => name !== TIMED))("%s", expectToPass);
