import { once } from "node:events";
import { Worker, type WorkerOptions } from "node:worker_threads";

/** A script is bundled text with no file of its own, so packages are looked up from here. */
const RUN_TASK = `
const { parentPort, workerData } = require("node:worker_threads");
const { resolve } = require("node:module").createRequire(workerData.base);
const load = (name) => import(require("node:url").pathToFileURL(resolve(name)).href);
task(workerData.input, load).then(
  (output) => parentPort.postMessage({ output }),
  (error) => parentPort.postMessage({ failure: String(error?.message ?? error) }),
);`;

/** Runs the task of a `?script` on a thread of its own, which ends with it. An abort rejects with its reason. */
export async function runInWorker<Output>(
  script: string,
  input: unknown,
  { signal, ...options }: Pick<WorkerOptions, "resourceLimits"> & { signal?: AbortSignal } = {},
): Promise<Output> {
  signal?.throwIfAborted();
  const worker = new Worker(`${script}\n;{${RUN_TASK}}`, {
    ...options,
    eval: true,
    execArgv: [],
    workerData: { input, base: import.meta.url },
    // What a library prints is not for the gateway's own output.
    stdout: true,
    stderr: true,
  });
  try {
    const [reply] = (await once(worker, "message", { signal })) as [{ output: Output } | { failure: string }];
    if ("failure" in reply) throw new Error(reply.failure);
    return reply.output;
  } catch (error) {
    throw signal?.aborted ? signal.reason : error;
  } finally {
    await worker.on("error", () => {}).terminate();
  }
}
