import { readdir, realpath, stat } from "node:fs/promises";
import { isAbsolute, join, relative, resolve, sep } from "node:path";

const MAX_LISTED_FILES = 200;

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return !isAbsolute(way) && way.split(sep)[0] !== "..";
}

/** The real path of a regular file in a skill's folder, which is itself a real path. Links may not lead out. */
export async function fileInside(folder: string, file: string): Promise<string> {
  const outside = new Error("It lies outside the skill's folder, and only the skill's own files are served.");
  const path = resolve(folder, file.replaceAll("\\", "/"));
  // Checked first as written, so that the answer does not tell which files exist elsewhere.
  if (!isInside(folder, path)) throw outside;
  const real = await realpath(path);
  if (!isInside(folder, real)) throw outside;
  if (relative(folder, real).split(sep).some(isHidden)) throw new Error("Hidden files are not served.");
  if (!(await stat(real)).isFile()) throw new Error("It is not a file. Give the path of one.");
  return real;
}

/** Such as `.env` and `.git`, which are the user's and not the skill's. */
export function isHidden(name: string): boolean {
  return name.startsWith(".");
}

/** The files that may be read under `start`, as paths from the skill's folder, the shallowest first. */
export async function listFiles(folder: string, start = ""): Promise<string[]> {
  const files: string[] = [];
  const queue = [start];
  for (const parent of queue) {
    const entries = await readdir(join(folder, parent), { withFileTypes: true }).catch(() => []);
    for (const entry of entries) {
      if (isHidden(entry.name) || entry.name === "node_modules" || entry.name === "__pycache__") continue;
      const path = parent ? `${parent}/${entry.name}` : entry.name;
      if (entry.isDirectory()) queue.push(path);
      else if (await fileInside(folder, path).catch(() => false)) files.push(path);
      if (files.length === MAX_LISTED_FILES) return files;
    }
  }
  return files;
}
