import { afterAll } from "vitest";
import { spawnNodeWorker } from "../../../src/companion/cli/adapter/node-worker.ts";
import { CodeRunner, type RunRequest } from "../../../src/core/code-mode/runner.ts";
import { makeServer, makeTool, objectSchema } from "../../support/manifest.ts";

const inputSchema = objectSchema({ path: { type: "string" } });

export const MANIFEST = [
  makeServer("files", [
    makeTool("read_text_file", { inputSchema, description: "Read a file. It must be text." }),
    makeTool("list_directory", { inputSchema, description: "Show what a folder holds." }),
  ]),
  makeServer("s", [makeTool("echo", { readOnly: false }), makeTool("get-sum", { alias: "get_sum" })], true),
];

export const textResult = (text: string) => ({ content: [{ type: "text", text }] });

/** Every tool answers with its arguments, as JSON text. */
export function makeRequest(code: string, overrides: Partial<RunRequest> = {}): RunRequest {
  return {
    code,
    manifest: MANIFEST,
    state: "{}",
    signal: new AbortController().signal,
    readResult: async () => undefined,
    callTool: async ({ args }) => textResult(JSON.stringify(args)),
    listResources: async () => [],
    readResource: async () => ({ contents: [] }),
    ...overrides,
  };
}

export function useRunner(options = {}) {
  const runner = new CodeRunner(spawnNodeWorker, options);
  afterAll(() => runner.dispose());
  const run = (code: string, overrides: Partial<RunRequest> = {}) => runner.run(makeRequest(code, overrides));
  return {
    run,
    text: async (code: string, overrides: Partial<RunRequest> = {}) => (await run(code, overrides)).text,
  };
}
