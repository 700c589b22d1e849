import { stat } from "node:fs/promises";
import { extname, join } from "node:path";
import { own } from "../../../core/lib/own.ts";
import { messageOf, systemCodeOf } from "../log.ts";
import { ProcessTree } from "../process-tree.ts";
import { fileInside, listFiles } from "./files.ts";

export interface ScriptRun {
  script: string;
  args: string[];
  stdin: string;
}

export interface ScriptOutcome {
  stdout: string;
  stderr: string;
  /** Why the script did not end well. */
  failure?: string;
}

export const SCRIPT_LIMITS = { seconds: 120, megabytes: 1 };

const WINDOWS = process.platform === "win32";

/** No .cmd or .bat: Windows runs those through a shell, which would interpret the arguments. */
const INTERPRETERS: Record<string, string> = {
  ".js": process.execPath,
  ".mjs": process.execPath,
  ".cjs": process.execPath,
  ".py": WINDOWS ? "python.exe" : "python3",
  ".sh": WINDOWS ? "bash.exe" : "bash",
};

function interpreterOf(script: string): string | undefined {
  return own(INTERPRETERS, extname(script).toLowerCase());
}

/** The files under scripts/ that have a known interpreter or are executable. */
export async function listScripts(folder: string): Promise<string[]> {
  const scripts: string[] = [];
  for (const file of await listFiles(folder, "scripts")) {
    if (interpreterOf(file) || (!WINDOWS && (await stat(join(folder, file))).mode & 0o100))
      scripts.push(file);
  }
  return scripts;
}

/** Runs one of `listScripts` in the skill's folder. */
export async function runScript(
  folder: string,
  { script, args, stdin }: ScriptRun,
  signal: AbortSignal,
  limits = SCRIPT_LIMITS,
): Promise<ScriptOutcome> {
  const path = await fileInside(folder, script);
  const interpreter = interpreterOf(script);
  const command = interpreter ?? path;
  signal.throwIfAborted();
  const tree = new ProcessTree({
    command,
    args: interpreter ? [path, ...args] : args,
    cwd: folder,
    env: { PYTHONUTF8: "1", PYTHONUNBUFFERED: "1" },
  });

  let failure: string | undefined;
  function stop(cause: string): void {
    failure ??= cause;
    tree.kill();
  }

  const output = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  let room = limits.megabytes * 1024 * 1024;
  for (const stream of ["stdout", "stderr"] as const) {
    tree.child[stream].on("data", (chunk: Buffer) => {
      if (room > 0) output[stream].push(chunk.subarray(0, room));
      room -= chunk.length;
      if (room < 0) stop(`was stopped at the output limit of ${limits.megabytes} MB`);
    });
  }
  tree.child.on("error", (error) => {
    const missing = systemCodeOf(error) === "ENOENT";
    stop(
      `could not start: ${missing ? `${interpreter ?? "its interpreter"} is not installed` : messageOf(error)}`,
    );
  });
  const timer = setTimeout(
    stop,
    limits.seconds * 1000,
    `was stopped at the time limit of ${limits.seconds} s`,
  );
  const cancel = (): void => stop("was cancelled");
  signal.addEventListener("abort", cancel);
  tree.child.stdin.end(stdin);

  await tree.ended;
  clearTimeout(timer);
  signal.removeEventListener("abort", cancel);
  const { exitCode, signalCode } = tree.child;
  if (exitCode !== 0) failure ??= `ended with ${signalCode ?? `exit code ${exitCode}`}`;
  return {
    stdout: Buffer.concat(output.stdout).toString(),
    stderr: Buffer.concat(output.stderr).toString(),
    failure: failure && `${script} ${failure}.`,
  };
}
