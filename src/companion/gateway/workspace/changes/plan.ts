import { access, constants } from "node:fs/promises";
import { posix } from "node:path";
import { checkSize, FOLDER_LIMITS } from "../limits.ts";
import type { Folder, Place } from "../paths/folder.ts";
import { type Entry, fingerprint, NO_COPY, statsIfAny } from "./entry.ts";
import { reverse, type Step } from "./steps.ts";

/** A change that has been worked out against the disk, and has touched nothing yet. */
export class Plan {
  /** Each step with what it replaces. */
  readonly items: { step: Step; before: Entry }[] = [];
  /** What the model reads once it is made. */
  summary = "";
  /** For an edit, whose old texts pin it down even if another edit has changed the file. */
  replacements?: number;
  /** Whatever else the user's approval rests on, such as the state of what is moved. */
  facts = "";
  /** The change that this plan takes back. */
  undoes?: string;
  #bytes = 0;
  readonly #newFolders = new Set<string>();

  constructor(readonly folder: Folder) {}

  get steps(): Step[] {
    return this.items.map(({ step }) => step);
  }

  get wayBack(): Step[] {
    return this.items.map(({ step, before }) => reverse(step, before)).reverse();
  }

  async put({ name, path }: Place, before: Entry, entry: Entry): Promise<void> {
    if (fingerprint(before) === fingerprint(entry)) return;
    if (!before) await this.#makeFolders(name);
    // Replacing a file by a new one would get round its read-only mark.
    if (before?.kind === "file" && entry) await access(path, constants.W_OK);
    if (before?.kind === "file") this.#bytes += before.bytes.length;
    checkSize(this.#bytes, FOLDER_LIMITS.changeMegabytes, NO_COPY);
    if (this.items.length >= FOLDER_LIMITS.changeFiles) {
      throw new Error(
        `That is more than the limit of ${FOLDER_LIMITS.changeFiles} files in one change. ${NO_COPY}`,
      );
    }
    this.items.push({ step: { name, expected: fingerprint(before), entry }, before });
  }

  async move(from: Place, to: Place): Promise<void> {
    await this.#makeFolders(to.name);
    this.items.push({ step: { name: from.name, to: to.name }, before: null });
  }

  /** As steps of their own, so that undo removes them again. */
  async #makeFolders(name: string): Promise<void> {
    const parent = posix.dirname(name);
    if (parent === "." || this.#newFolders.has(parent)) return;
    const stats = await statsIfAny(this.folder.at(parent).path);
    if (stats?.isDirectory()) return;
    if (stats) throw new Error(`${parent} is a file, so nothing can be put below it.`);
    this.#newFolders.add(parent);
    await this.put(this.folder.at(parent), null, { kind: "folder" });
  }
}
