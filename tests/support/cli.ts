import { execFileSync, spawn } from "node:child_process";
import { packagePath } from "../../src/companion/cli/package-root.ts";

export interface CliOptions {
  cwd?: string;
  /** Added to this process's environment; `undefined` removes a variable. */
  env?: Record<string, string | undefined>;
}

export interface CliResult {
  code: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
}

let built = false;

/** Starts the built `chat-plus` command, building it first if it is stale. */
export function startCli(args: string[], { cwd, env }: CliOptions = {}) {
  if (!built) {
    const buildEnv = { ...process.env, NODE_ENV: undefined };
    execFileSync(process.execPath, ["scripts/build/cli.mjs"], { cwd: packagePath(), env: buildEnv });
    built = true;
  }
  const child = spawn(process.execPath, [packagePath("dist/cli/main.js"), ...args], {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const exited = new Promise<CliResult>((resolve) => {
    child.on("close", (code, signal) => resolve({ code, signal, ...output }));
  });

  return {
    child,
    output,
    exited,
    /** The first match in stdout or stderr. Rejects if the command ends without printing it. */
    waitFor(pattern: RegExp): Promise<string> {
      return new Promise((resolve, reject) => {
        const check = () => {
          const match = pattern.exec(output.stdout) ?? pattern.exec(output.stderr);
          if (match) resolve(match[0]);
        };
        child.stdout.on("data", check);
        child.stderr.on("data", check);
        check();
        exited.then(() => reject(new Error(`Ended without ${pattern}:\n${output.stdout}${output.stderr}`)));
      });
    },
    stop(signal: NodeJS.Signals = "SIGTERM"): Promise<CliResult> {
      child.kill(signal);
      return exited;
    },
  };
}

export function runCli(args: string[], options?: CliOptions): Promise<CliResult> {
  return startCli(args, options).exited;
}
