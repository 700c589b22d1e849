import { mkdir, readdir, rename } from "node:fs/promises";
import { dirname } from "node:path";
import { namePaths } from "../../../../core/workspace/notices.ts";
import { explainFileError } from "../../read-text.ts";
import type { Folder } from "../paths/folder.ts";
import { resolveLinks } from "../paths/links.ts";
import { type Entry, fingerprint, putEntry, readEntry, statsIfAny } from "./entry.ts";

/** Puts `entry` at a name, which must hold what has the fingerprint `expected`. */
export interface Put {
  name: string;
  expected: string;
  entry: Entry;
}

/** Nothing may be at `to`. */
export interface Move {
  name: string;
  to: string;
}

export type Step = Put | Move;

/** The disk does not hold what the steps were made for. */
export class Conflict extends Error {
  constructor(readonly names: string[]) {
    super(`${namePaths(names)} changed in the meantime, so nothing was changed. Read it again first.`);
  }
}

/** The step that takes `step` back, given what it replaced. */
export function reverse(step: Step, replaced: Entry): Step {
  if ("to" in step) return { name: step.to, to: step.name };
  return { name: step.name, expected: fingerprint(step.entry), entry: replaced };
}

export function namesOf(steps: Step[]): string[] {
  const touchesFile = (step: Step): boolean =>
    "to" in step || (step.expected !== "folder" && step.entry?.kind !== "folder");
  const named = steps.some(touchesFile) ? steps.filter(touchesFile) : steps;
  return [...new Set(named.flatMap((step) => ("to" in step ? [step.name, step.to] : step.name)))];
}

/** A folder on the way may have become a link since the step was made. */
async function pathOf(folder: Folder, name: string): Promise<string> {
  const { path } = folder.at(name);
  if ((await resolveLinks(dirname(path))) !== dirname(path)) throw new Conflict([name]);
  return path;
}

/** What the step would replace; undefined if there is nothing to do, as after a change that a crash cut short. */
export async function inspect(folder: Folder, { name, expected, entry }: Put): Promise<Entry | undefined> {
  const present = await readEntry(await pathOf(folder, name)).catch(() =>
    Promise.reject(new Conflict([name])),
  );
  const found = fingerprint(present);
  if (found === fingerprint(entry)) return undefined;
  if (found !== expected) throw new Conflict([name]);
  return present;
}

/** Where case does not count, `Readme` is found at `README` too. */
export async function isTaken(to: string, from: string): Promise<boolean> {
  const [there, here] = await Promise.all([statsIfAny(to), statsIfAny(from)]);
  return there !== undefined && !(there.ino === here?.ino && to.toLowerCase() === from.toLowerCase());
}

/** Gives the step that takes it back, if it did anything. */
async function take(folder: Folder, step: Step): Promise<Step | undefined> {
  const path = await pathOf(folder, step.name);
  if ("to" in step) {
    const to = await pathOf(folder, step.to);
    if (!(await statsIfAny(path))) throw new Conflict([step.name]);
    if (await isTaken(to, path)) throw new Conflict([step.to]);
    await mkdir(dirname(to), { recursive: true });
    await rename(path, to);
    return reverse(step, null);
  }
  const present = await inspect(folder, step);
  // A folder that has gained other files stays.
  if (present === undefined || (present?.kind === "folder" && (await readdir(path)).length > 0))
    return undefined;
  await putEntry(path, step.entry, present);
  return reverse(step, present);
}

/** Finds, without touching anything, the conflicts that do not hang on an earlier step. */
export async function checkSteps(folder: Folder, steps: Step[]): Promise<void> {
  const seen = new Set<string>();
  const conflicts: string[] = [];
  for (const step of steps) {
    if ("to" in step) break;
    if (!seen.has(step.name)) await inspect(folder, step).catch(() => conflicts.push(step.name));
    seen.add(step.name);
  }
  if (conflicts.length > 0) throw new Conflict(conflicts);
}

/** Some steps were taken, and could not be taken back. */
export class HalfDone extends Error {}

/** All or nothing: after a failure, the steps so far are taken back. */
export async function takeSteps(folder: Folder, steps: Step[]): Promise<void> {
  await checkSteps(folder, steps);
  const wayBack: Step[] = [];
  for (const step of steps) {
    try {
      const back = await take(folder, step);
      if (back) wayBack.unshift(back);
    } catch (error) {
      const stuck: string[] = [];
      for (const back of wayBack) await take(folder, back).catch(() => stuck.push(back.name));
      const cause = `Cannot change ${step.name}: ${explainFileError(error)}`;
      if (stuck.length > 0)
        throw new HalfDone(`${cause} These could not be put back: ${namePaths(stuck)}. Try undo.`);
      throw error instanceof Conflict ? error : new Error(`${cause} Nothing was changed.`);
    }
  }
}
