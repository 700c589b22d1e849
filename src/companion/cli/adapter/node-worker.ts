import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import type { SpawnWorker } from "../../../core/sandbox/channel.ts";
import workerScript from "../../../core/sandbox/web-worker.ts?script";

/** The two Web Worker globals that the script uses, so that Node runs the very code that browsers do. */
const WEB_GLOBALS = `{
  const { parentPort } = require("node:worker_threads");
  globalThis.postMessage = (message) => parentPort.postMessage(message);
  globalThis.addEventListener = (type, listener) => parentPort.addEventListener(type, listener);
}`;

export const spawnNodeWorker: SpawnWorker = (on) => {
  const wasmPath = createRequire(import.meta.url).resolve("@jitl/quickjs-wasmfile-release-sync/wasm");
  const wasm = new Uint8Array(readFileSync(wasmPath)).buffer;
  const worker = new Worker(`${WEB_GLOBALS}\n${workerScript}`, { eval: true, execArgv: [], env: {} });
  worker.on("message", on.message);
  worker.on("error", (error) => on.lost(error.message));
  worker.on("exit", (code) => on.lost(`its thread exited with code ${code}.`));
  worker.postMessage({ wasm }, [wasm]);
  return {
    post: (message) => worker.postMessage(message),
    terminate: () => void worker.terminate(),
  };
};
