import { readFile, stat } from "node:fs/promises";
import { delimiter, dirname, extname, join, relative, sep } from "node:path";
import { own } from "../../../core/lib/own.ts";
import { messageOf, systemCodeOf } from "../log.ts";
import { ProcessTree } from "../process-tree.ts";
import { fileInside, listFiles } from "./files.ts";

export interface ScriptRun {
  script: string;
  args: string[];
  stdin: string;
  /** The skill's folder by default. */
  cwd?: string;
  /** From the gateway's config. */
  variables?: Record<string, string>;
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
  ".rb": WINDOWS ? "ruby.exe" : "ruby",
  ".pl": WINDOWS ? "perl.exe" : "perl",
  ".ps1": WINDOWS ? "powershell.exe" : "pwsh",
};

const MAX_SEARCHED_FILES = 2000;

function interpreterOf(script: string): string | undefined {
  return own(INTERPRETERS, extname(script).toLowerCase());
}

/** On some disks every file is executable, so outside scripts/ a program must also be named like one. */
async function isProgram(folder: string, file: string): Promise<boolean> {
  if (WINDOWS || !(file.startsWith("scripts/") || extname(file) === "")) return false;
  return ((await stat(join(folder, file))).mode & 0o100) !== 0;
}

/** The skill's files that have a known interpreter or are executable. */
export async function listScripts(folder: string): Promise<string[]> {
  const scripts: string[] = [];
  for (const file of await listFiles(folder, MAX_SEARCHED_FILES)) {
    if (!file.endsWith("__init__.py") && (interpreterOf(file) || (await isProgram(folder, file))))
      scripts.push(file);
  }
  return scripts;
}

/** `python -m` would put the current folder first on the path, where the user's `scripts` hides the skill's. */
const RUN_MODULE =
  "import runpy, sys; sys.path[:] = filter(None, sys.path); runpy.run_module(sys.argv.pop(1), run_name='__main__', alter_sys=True)";

/** What an interpreter needs to run the script. One with relative imports works only as a module. */
async function interpreterArguments(folder: string, path: string): Promise<string[]> {
  const extension = extname(path).toLowerCase();
  if (extension === ".ps1")
    return ["-NoProfile", "-NonInteractive", "-ExecutionPolicy", "RemoteSigned", "-File", path];
  const isModule =
    extension === ".py" && dirname(path) !== folder && /^\s*from\s+\./m.test(await readFile(path, "latin1"));
  return isModule ? ["-c", RUN_MODULE, relative(folder, path).slice(0, -3).replaceAll(sep, ".")] : [path];
}

/** Wherever a script runs, it can import the skill's own code. */
function scriptVariables(
  folder: string,
  path: string,
  given: Record<string, string>,
): Record<string, string> {
  const paths = (...entries: (string | undefined)[]): string => entries.filter(Boolean).join(delimiter);
  return {
    PYTHONUTF8: "1",
    PYTHONUNBUFFERED: "1",
    PYTHONDONTWRITEBYTECODE: "1",
    ...given,
    SKILL_DIR: folder,
    PYTHONPATH: paths(folder, dirname(path), given.PYTHONPATH),
    NODE_PATH: paths(folder, given.NODE_PATH),
  };
}

/** Runs one of `listScripts`. */
export async function runScript(
  folder: string,
  { script, args, stdin, cwd = folder, variables = {} }: ScriptRun,
  signal: AbortSignal,
  limits = SCRIPT_LIMITS,
): Promise<ScriptOutcome> {
  const path = await fileInside(folder, script);
  const interpreter = interpreterOf(script);
  const command = interpreter ?? path;
  const first = interpreter ? await interpreterArguments(folder, path) : [];
  signal.throwIfAborted();
  const tree = new ProcessTree({
    command,
    args: [...first, ...args],
    cwd,
    env: scriptVariables(folder, path, variables),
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
