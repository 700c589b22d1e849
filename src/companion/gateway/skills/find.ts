import { readdir, realpath, stat } from "node:fs/promises";
import { join } from "node:path";
import { explainFileError } from "../read-text.ts";
import { SKILL_FILE } from "./files.ts";
import { isArchive, unpackSkills } from "./unpack.ts";

const MAX_DEPTH = 10;
const MAX_FOLDERS = 10_000;

const NO_SKILLS = "It holds no skills. A skill is a folder with a SKILL.md.";
const NEVER = /^(\.git|node_modules|__MACOSX|__pycache__|\.?venv|site-packages|\.Trash)$/;
/** A SKILL.md in one of these, within a skill, is a pattern or a sample. */
const MATERIAL = /^(assets|references|scripts|templates?|examples?|tests?|fixtures)$/i;

interface Visit {
  path: string;
  depth: number;
  inSkill?: boolean;
  unpacked?: boolean;
}

/** The SKILL.md files in a folder or a ZIP, at any depth, the shallowest first. Throws if there are none. */
export async function findSkillFiles(
  root: string,
  stateFolder: string,
  report: (problem: string) => void,
): Promise<string[]> {
  const isPacked = isArchive(root) && (await stat(root)).isFile();
  const start = isPacked ? await unpackSkills(root, stateFolder) : root;
  if (!start) throw new Error(NO_SKILLS);
  await readdir(start);

  const files: string[] = [];
  const seen = new Set<string>();
  const queue: Visit[] = [{ path: start, depth: 0, unpacked: isPacked }];
  for (const visit of queue) {
    const real = await realpath(visit.path).catch(() => undefined);
    if (!real || seen.has(real)) continue;
    if (seen.add(real).size > MAX_FOLDERS) {
      report(
        `Stopped looking for skills in ${root} after ${MAX_FOLDERS} folders. Give a folder that is nearer to them.`,
      );
      break;
    }
    const entries = await readdir(visit.path, { withFileTypes: true }).catch(() => []);
    const own = entries.find((entry) => SKILL_FILE.test(entry.name) && !entry.isDirectory());
    if (own) files.push(join(visit.path, own.name));
    const below = { ...visit, depth: visit.depth + 1, inSkill: visit.inSkill || own !== undefined };
    if (below.depth > MAX_DEPTH) continue;

    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = join(visit.path, entry.name);
      if (NEVER.test(entry.name) || (own && MATERIAL.test(entry.name))) continue;
      if (isArchive(entry.name) && !entry.isDirectory()) {
        // A ZIP within a skill or within a ZIP is just one of its files.
        if (below.inSkill || visit.unpacked) continue;
        const folder = await unpackSkills(path, stateFolder).catch((error: unknown) =>
          report(`Skipped ${path}: ${explainFileError(error)}`),
        );
        if (folder) queue.push({ ...below, path: folder, unpacked: true });
      } else if (entry.isDirectory() || (entry.isSymbolicLink() && !below.inSkill))
        queue.push({ ...below, path });
    }
  }
  if (files.length === 0) throw new Error(NO_SKILLS);
  return files;
}
