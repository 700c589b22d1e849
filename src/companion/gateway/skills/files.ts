import { readdir, readFile, realpath, stat } from "node:fs/promises";
import { join, relative, resolve, sep } from "node:path";
import { MAX_FILE_MEGABYTES } from "../../../core/lib/decode-text.ts";
import { isInside } from "../inside.ts";
import { decodeFile } from "../text-file.ts";

/** In whatever case it was typed. */
export const SKILL_FILE = /^skill\.md$/i;

const MAX_LISTED_FILES = 200;
const INSTALLED = /^(node_modules|__pycache__|venv)$/;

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

export async function readSkillBytes(path: string): Promise<Buffer> {
  if ((await stat(path)).size > MAX_FILE_MEGABYTES * 2 ** 20) {
    throw new Error(`It is larger than the limit of ${MAX_FILE_MEGABYTES} MB.`);
  }
  return readFile(path);
}

export function skillTextOf(bytes: Buffer): string {
  const file = decodeFile(bytes);
  if (!file) throw new Error("It is not text. If it should be, save it as UTF-8.");
  // A file that passed through two tools may have two byte-order marks.
  return file.text.replace(/^\uFEFF+/, "");
}

/** Such as `.env` and `.git`, which are the user's and not the skill's. */
function isHidden(name: string): boolean {
  return name.startsWith(".");
}

/** The files that may be read, as paths from the skill's folder, the shallowest first. */
export async function listFiles(folder: string, limit = MAX_LISTED_FILES): Promise<string[]> {
  const files: string[] = [];
  const queue = [""];
  for (const parent of queue) {
    const entries = await readdir(join(folder, parent), { withFileTypes: true }).catch(() => []);
    for (const entry of entries) {
      if (isHidden(entry.name) || INSTALLED.test(entry.name)) continue;
      const path = parent ? `${parent}/${entry.name}` : entry.name;
      if (entry.isDirectory()) queue.push(path);
      else if (entry.isFile() || (await fileInside(folder, path).catch(() => false))) files.push(path);
      if (files.length === limit) return files;
    }
  }
  return files;
}
