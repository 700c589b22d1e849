import { fingerprint, sha256 } from "./entry.ts";
import type { Plan } from "./plan.ts";
import type { Put } from "./steps.ts";

const MAX_REMEMBERED = 1000;

interface PreviewedEdit {
  call: string;
  replacements: number;
  /** By name, the fingerprint that each file should have. */
  files: Map<string, string>;
}

/** New folders are left out: of two writes into one, only the first makes it. */
function puts({ steps }: Plan): Put[] {
  return steps.filter((step): step is Put => !("to" in step) && step.entry?.kind !== "folder");
}

function digest(plan: Plan): string {
  const files = puts(plan).map(({ name, expected, entry }) => [name, expected, fingerprint(entry)]);
  return sha256(JSON.stringify([files, plan.steps.filter((step) => "to" in step), plan.facts]));
}

/**
 * Holds a call to what its preview showed. A token is the digest of the whole plan, so any change to a file
 * voids it, with one exception: edits that were previewed side by side do not void each other, as long as
 * each still makes as many replacements as it showed.
 */
export class PreviewTokens {
  readonly #edits = new Map<string, PreviewedEdit>();

  /** `call` tells the tool and its arguments. */
  issue(plan: Plan, call: string): string {
    const token = digest(plan);
    const { replacements } = plan;
    if (replacements === undefined) return token;
    const files = new Map(puts(plan).map(({ name, expected }) => [name, expected]));
    this.#edits.set(token, { call: sha256(call), replacements, files });
    for (const oldest of this.#edits.keys())
      if (this.#edits.size > MAX_REMEMBERED) this.#edits.delete(oldest);
    return token;
  }

  holds(token: string, plan: Plan, call: string): boolean {
    if (token === digest(plan)) return true;
    const edit = this.#edits.get(token);
    if (edit?.call !== sha256(call) || edit.replacements !== plan.replacements) return false;
    return puts(plan).every(({ name, expected }) => edit.files.get(name) === expected);
  }

  /** A previewed plan has been carried out. */
  spend(token: string, plan: Plan): void {
    if (!this.#edits.delete(token)) return;
    for (const { name, expected, entry } of puts(plan)) {
      const after = fingerprint(entry);
      for (const { files } of this.#edits.values()) if (files.get(name) === expected) files.set(name, after);
    }
  }
}
