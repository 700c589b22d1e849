import { realpath } from "node:fs/promises";
import { basename, dirname } from "node:path";
import type { Log } from "../log.ts";
import { explainFileError } from "../read-text.ts";
import { fileInside, readSkillBytes, skillTextOf } from "./files.ts";
import { findSkillFiles } from "./find.ts";
import { parseSkillText, type SkillText } from "./front-matter.ts";
import { listScripts } from "./scripts.ts";

export interface Skill extends SkillText {
  /** Its SKILL.md, as it was found. */
  file: string;
  /** A real path, with no links in it. */
  folder: string;
  scripts: string[];
}

const STANDARD_NAME = /^(?=.{1,64}$)[a-z0-9]+(-[a-z0-9]+)*$/;
const MAX_NAME = 64;
const LISTED_NAMESAKES = 3;

/** Letters and digits of any script. With no underscore, no skill can be named like another's `run_` tool. */
function toolName(written: string): string {
  const words = written.normalize("NFC").match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return [...words.join("-")].slice(0, MAX_NAME).join("");
}

export async function loadSkill(file: string): Promise<Skill> {
  const folder = await realpath(dirname(file));
  const text = parseSkillText(skillTextOf(await readSkillBytes(await fileInside(folder, basename(file)))));
  const folderName = basename(dirname(file));
  const name = toolName(text.name) || toolName(folderName) || "skill";
  if (!text.name) text.warnings.push('It has no "name", so its folder\'s is used. Add one.');
  else if (text.name !== folderName) {
    text.warnings.push(
      `"name" is "${text.name}", but its folder is "${folderName}". Give both the same name.`,
    );
  }
  if (text.name && !STANDARD_NAME.test(text.name)) {
    text.warnings.push(
      'Other programs want a "name" of up to 64 lowercase ASCII letters, digits and hyphens.',
    );
  }
  return { ...text, name, file, folder, scripts: await listScripts(folder) };
}

/** The skills in some folders and ZIPs. They are read afresh each time, so an edit needs no restart. */
export class SkillLibrary {
  private reported = new Set<string>();

  constructor(
    private readonly roots: string[],
    private readonly log: Log,
    private readonly stateFolder: string,
  ) {}

  /** The skills that can be used. Each fault is logged once, and a skill that cannot be used is left out. */
  async scan(): Promise<Skill[]> {
    const skills = new Map<string, Skill>();
    const problems = new Set<string>();
    const report = (problem: string): void => void problems.add(problem);
    for (const root of this.roots) {
      const files = await findSkillFiles(root, this.stateFolder, report).catch((error: unknown) => {
        report(`Skipped the skills folder ${root}: ${explainFileError(error)}`);
        return [];
      });
      const namesakes: string[] = [];
      for (const file of files) {
        try {
          const skill = await loadSkill(file);
          if ([...skills.values()].some(({ folder }) => folder === skill.folder)) continue;
          const name = freeName(skill, skills);
          if (name === undefined) {
            namesakes.push(`Skipped the skill ${file}: ${skills.get(skill.name)?.folder} has the same name.`);
            continue;
          }
          skills.set(name, { ...skill, name });
          if (skill.warnings.length > 0)
            report(`Loaded the skill ${file} as "${name}", with a warning: ${skill.warnings.join(" ")}`);
        } catch (error) {
          report(`Skipped the skill ${file}: ${explainFileError(error)}`);
        }
      }
      for (const problem of explainNamesakes(root, namesakes)) report(problem);
    }
    for (const problem of problems) if (!this.reported.has(problem)) this.log(problem);
    this.reported = problems;
    return [...skills.values()];
  }
}

/** A skill that was copied from another often keeps its name, and differs by its folder. */
function freeName({ name, file, body }: Skill, skills: Map<string, Skill>): string | undefined {
  const first = skills.get(name);
  if (!first) return name;
  const own = toolName(basename(dirname(file)));
  return own && first.body !== body && !skills.has(own) ? own : undefined;
}

/** Collections repeat each skill for other languages and programs, and hundreds of warnings would hide the real ones. */
function explainNamesakes(root: string, skipped: string[]): string[] {
  if (skipped.length <= LISTED_NAMESAKES) return skipped.map((line) => `${line} Rename one of them.`);
  const summary =
    `${skipped.length} skills in ${root} repeat a name, as translations and copies for other programs do. ` +
    "To use those, give their folder in place of the whole collection. For example:";
  return [[summary, ...skipped.slice(0, LISTED_NAMESAKES)].join("\n")];
}
