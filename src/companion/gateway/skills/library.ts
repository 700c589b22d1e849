import { readdir, realpath } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import type { Log } from "../log.ts";
import { explainFileError, readText } from "../read-text.ts";
import { fileInside, isHidden } from "./files.ts";
import { parseSkillText, type SkillText } from "./front-matter.ts";
import { listScripts } from "./scripts.ts";

export interface Skill extends SkillText {
  /** A real path, with no links in it. */
  folder: string;
  scripts: string[];
}

export const SKILL_FILE = "SKILL.md";

/** The path of a folder's SKILL.md, in whatever case it was typed. */
async function findSkillFile(folder: string): Promise<string | undefined> {
  const names = await readdir(folder).catch((): string[] => []);
  const name = names.find((candidate) => candidate.toLowerCase() === SKILL_FILE.toLowerCase());
  return name && join(folder, name);
}

async function findSkillFiles(root: string): Promise<string[]> {
  const own = await findSkillFile(root);
  if (own) return [own];
  const names = (await readdir(root)).filter((name) => !isHidden(name)).sort();
  const files = await Promise.all(names.map((name) => findSkillFile(join(root, name))));
  const found = files.filter((file) => file !== undefined);
  if (found.length === 0) throw new Error(`It holds no skills. A skill is a folder with a ${SKILL_FILE}.`);
  return found;
}

async function loadSkill(file: string): Promise<Skill> {
  const written = resolve(file, "..");
  const folder = await realpath(written);
  const text = parseSkillText(await readText(await fileInside(folder, basename(file))));
  if (text.name !== basename(written)) {
    throw new Error(
      `"name" is "${text.name}", but its folder is "${basename(written)}". Give both the same name.`,
    );
  }
  return { ...text, folder, scripts: await listScripts(folder) };
}

/** The skills in some folders. They are read afresh each time, so an edit needs no restart. */
export class SkillLibrary {
  private reported = new Set<string>();

  constructor(
    private readonly roots: string[],
    private readonly log: Log,
    readonly stateFolder: string,
  ) {}

  /** The sound skills. A broken one is logged once, and left out. */
  async scan(): Promise<Skill[]> {
    const skills = new Map<string, Skill>();
    const problems = new Set<string>();
    for (const root of this.roots) {
      const files = await findSkillFiles(root).catch((error: unknown) => {
        problems.add(`Skipped the skills folder ${root}: ${explainFileError(error)}`);
        return [];
      });
      for (const file of files) {
        try {
          const skill = await loadSkill(file);
          const first = skills.get(skill.name)?.folder ?? skill.folder;
          if (first !== skill.folder) throw new Error(`${first} has the same name. Rename one of them.`);
          skills.set(skill.name, skill);
        } catch (error) {
          problems.add(`Skipped the skill ${file}: ${explainFileError(error)}`);
        }
      }
    }
    for (const problem of problems) if (!this.reported.has(problem)) this.log(problem);
    this.reported = problems;
    return [...skills.values()];
  }
}
