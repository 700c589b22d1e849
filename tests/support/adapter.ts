import { afterAll } from "vitest";
import { spawnNodeWorker } from "../../src/companion/cli/adapter/node-worker.ts";
import { ADAPTER_MEMORY_MB, loadAdapter } from "../../src/core/adapter/runtime.ts";
import { Sandbox } from "../../src/core/sandbox/sandbox.ts";

/** A plain version 2 script. Each hook is given as its body, and returns null if absent. */
export function scriptWith(hooks: Record<string, string> = {}, meta: object = {}) {
  const names = ["transformRequest", "extractResponse", "decorateBubbles", "continueConversation"];
  const methods = names.map((name) => `${name}(ctx) { ${hooks[name] ?? "return null;"} },`);
  const fullMeta = { contractVersion: 2, adapterName: "Test", ...meta };
  return `return {\nmeta: ${JSON.stringify(fullMeta)},\n${methods.join("\n")}\n};`;
}

/** Loads scripts into one real sandbox, which ends with the test file. */
export function useAdapterSandbox() {
  const sandbox = new Sandbox(spawnNodeWorker, { memoryMb: ADAPTER_MEMORY_MB });
  let realms = 0;
  afterAll(() => sandbox.dispose());
  return (script: string) => loadAdapter(sandbox, `realm-${realms++}`, script);
}
