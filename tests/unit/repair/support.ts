import { readFileSync } from "node:fs";
import { spawnNodeWorker } from "../../../src/companion/cli/adapter/node-worker.ts";
import { packagePath } from "../../../src/companion/cli/package-root.ts";
import { checkScript } from "../../../src/core/adapter/check/check.ts";
import { ADAPTER_MEMORY_MB, loadAdapter } from "../../../src/core/adapter/runtime.ts";
import { translate } from "../../../src/core/i18n/catalogues.ts";
import { Sandbox } from "../../../src/core/sandbox/sandbox.ts";

const sandbox = new Sandbox(spawnNodeWorker, { memoryMb: ADAPTER_MEMORY_MB });

export const load = (script: string) => loadAdapter(sandbox, crypto.randomUUID(), script);
export const fixture = (name: string) => readFileSync(packagePath("tests/fixtures/scripts", name), "utf8");

/** Each finding as `error 12: text`. */
export async function check(script: string) {
  const { findings } = await checkScript(script, (text, use) => use(load(text)));
  return findings.map(({ severity, line, cause }) => `${severity} ${line}: ${translate(cause)}`);
}

export function sse(pieces: string[], finished = true) {
  const events = pieces.map((content) => JSON.stringify({ choices: [{ delta: { content } }] }));
  return [...events, ...(finished ? ["[DONE]"] : [])].map((data) => `data: ${data}\n\n`).join("");
}
