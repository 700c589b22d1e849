import type { WithScript } from "../../../core/adapter/check/trial.ts";
import { ADAPTER_MEMORY_MB, loadAdapter } from "../../../core/adapter/runtime.ts";
import { Sandbox } from "../../../core/sandbox/sandbox.ts";
import { spawnNodeWorker } from "./node-worker.ts";

/** The sandbox that the extension uses, for the length of one command. */
export async function inSandbox<Value>(use: (withScript: WithScript) => Promise<Value>): Promise<Value> {
  const sandbox = new Sandbox(spawnNodeWorker, { memoryMb: ADAPTER_MEMORY_MB });
  let realms = 0;
  try {
    return await use((script, work) => work(loadAdapter(sandbox, `trial-${++realms}`, script)));
  } finally {
    sandbox.dispose();
  }
}
