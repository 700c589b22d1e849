import { spawn } from "node:child_process";

interface TaskOptions {
  cwd?: string;
  signal?: AbortSignal;
  megabytes?: number;
  seconds?: number;
}

type Reply<Output> = { output: Output } | { failure: string };

/** The task was ended at one of its limits, which the message names. */
export class Overrun extends Error {}

/** On a thread of its own, since the task may never yield. A heap limit would not count buffers. */
const WATCHDOG = `
const { workerData } = require("node:worker_threads");
setInterval(() => process.memoryUsage.rss() > workerData * 2 ** 20 && process.kill(process.pid, "SIGKILL"), 20);`;

/** A script is bundled text with no file of its own, so packages are looked up from the gateway's. */
const HOST = `
process.on("disconnect", () => process.exit());
process.once("message", ({ script, input, base, megabytes, watchdog }) => {
  if (megabytes) new (require("node:worker_threads").Worker)(watchdog, { eval: true, workerData: megabytes });
  const { resolve } = require("node:module").createRequire(base);
  const load = (name) => import(require("node:url").pathToFileURL(resolve(name)).href);
  require("node:vm").runInThisContext(script);
  task(input, load).then(
    (output) => process.send({ output }),
    (error) => process.send({ failure: String(error?.message ?? error) }),
  );
});`;

/** Runs the task of a `?script` in a process of its own, which can be ended, and gives all its memory back. */
export function runTask<Output>(script: string, input: unknown, options: TaskOptions = {}): Promise<Output> {
  const { cwd, signal, megabytes, seconds } = options;
  const child = spawn(process.execPath, ["-e", HOST], {
    cwd,
    signal,
    timeout: seconds && seconds * 1000,
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    serialization: "advanced",
    windowsHide: true,
  });
  return new Promise<Output>((resolve, reject) => {
    child.on("error", reject);
    child.once("message", (reply: Reply<Output>) =>
      "failure" in reply ? reject(new Error(reply.failure)) : resolve(reply.output),
    );
    child.once("exit", (code) => {
      // On Windows, a process that kills itself exits with 1.
      const wasKilled = code === null || process.platform === "win32";
      if (child.killed) reject(new Overrun(`${seconds} s`));
      else
        reject(
          megabytes && wasKilled ? new Overrun(`${megabytes} MB`) : new Error("A helper process crashed."),
        );
    });
    child.send({ script, input, base: import.meta.url, megabytes, watchdog: WATCHDOG });
  }).finally(() => child.kill());
}
