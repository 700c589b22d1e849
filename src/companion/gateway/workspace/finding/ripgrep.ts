import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { FOLDER_LIMITS } from "../limits.ts";

export interface Scan {
  root: string;
  args: string[];
  signal?: AbortSignal;
  seconds?: number;
  /** Takes each line of the output, with one character for each byte. False ends the scan. */
  onLine(line: string): boolean;
}

export interface ScanOutcome {
  /** False if it was ended early, by `onLine` or by the time limit. */
  complete: boolean;
  /** What ripgrep complained of, such as a folder that it may not open. */
  complaints: string;
}

const MAX_COMPLAINTS = 2000;

/** Loaded late, since the package throws on a system for which it has no program. */
export async function ripgrepPath(): Promise<string> {
  return (await import("@vscode/ripgrep")).rgPath;
}

/** The nearest folder, from this one up, that has a `.git`. */
export function repositoryOf(folder: string): string | undefined {
  if (existsSync(join(folder, ".git"))) return folder;
  return dirname(folder) === folder ? undefined : repositoryOf(dirname(folder));
}

/** Outside a repository ripgrep passes over .gitignore, or else obeys every one up to the top of the disk. */
export function ignoreArguments(root: string, withIgnored: boolean): string[] {
  const always = ["--hidden", "--glob=!.git"];
  if (withIgnored) return [...always, "--no-ignore"];
  if (repositoryOf(root)) return always;
  const own = [".gitignore", ".ignore"].filter((name) => existsSync(join(root, name)));
  return [...always, "--no-require-git", "--no-ignore-parent", ...own.map((name) => `--ignore-file=${name}`)];
}

/** A path as ripgrep printed it, as a name from the root. */
export function nameFrom(printed: string): string {
  const name = /[\x80-\xff]/.test(printed) ? Buffer.from(printed, "latin1").toString() : printed;
  return name.startsWith("./") ? name.slice(2) : name;
}

/** Links are not followed, so a scan stays inside the folder. */
export async function ripgrep({ root, args, signal, seconds, onLine }: Scan): Promise<ScanOutcome> {
  const child = spawn(await ripgrepPath(), ["--no-config", "--path-separator=/", ...args], {
    cwd: root,
    signal,
    timeout: (seconds ?? FOLDER_LIMITS.searchSeconds) * 1000,
    stdio: ["ignore", "pipe", "pipe"],
    windowsHide: true,
  });
  let rest = "";
  let complaints = "";
  let isWanted = true;
  child.stdout.setEncoding("latin1").on("data", (chunk: string) => {
    const lines = (rest + chunk).split("\n");
    rest = lines.pop() ?? "";
    isWanted &&= lines.every(onLine);
    if (!isWanted) child.kill();
  });
  child.stderr.setEncoding("utf8").on("data", (chunk: string) => {
    complaints = (complaints + chunk).slice(0, MAX_COMPLAINTS);
  });
  await new Promise((resolve, reject) => child.on("close", resolve).on("error", reject));
  return { complete: isWanted && !child.killed, complaints: complaints.trim() };
}
