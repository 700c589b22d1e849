import { randomBytes } from "node:crypto";
import { mkdir, readdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { MEGABYTE } from "../limits.ts";
import { sha256, writeWhole } from "./entry.ts";
import type { Step } from "./steps.ts";

/** For all folders together. */
export const HISTORY_LIMITS = { changes: 1000, megabytes: 500, days: 30 };

/** The time, a random part, and the folder. Ids sort by age. */
const ID = /^(\d{13})-[0-9a-f]{8}-([\w-]{12})$/;
const DAY_MS = 86_400_000;

const mode = z.number().optional();
const entrySchema = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("file"),
    bytes: z.string().transform((text) => Buffer.from(text, "base64")),
    mode,
  }),
  z.object({ kind: z.literal("link"), target: z.string() }),
  z.object({ kind: z.literal("folder"), mode }),
]);
const recordSchema = z.object({
  version: z.literal(1),
  wayBack: z.array(
    z.union([
      z.object({ name: z.string(), to: z.string() }),
      z.object({ name: z.string(), expected: z.string(), entry: entrySchema.nullable() }),
    ]),
  ),
});

function storable(step: Step): unknown {
  if ("to" in step || step.entry?.kind !== "file") return step;
  return { ...step, entry: { ...step.entry, bytes: step.entry.bytes.toString("base64") } };
}

/**
 * The way back from each change to one folder: a file for each, with the bytes that it replaced. The file of
 * an undone change is empty. There is no index, so two gateways can share it.
 */
export class History {
  readonly #store: string;
  readonly #key: string;
  readonly #sizes = new Map<string, number>();

  constructor(
    stateFolder: string,
    root: string,
    private readonly limits = HISTORY_LIMITS,
  ) {
    this.#store = join(stateFolder, "undo");
    this.#key = sha256(root).slice(0, 12);
  }

  async add(wayBack: Step[]): Promise<string> {
    await mkdir(this.#store, { recursive: true, mode: 0o700 });
    const ids = await this.#ids();
    // Later than every other, even if the clock was put back.
    const time = Math.max(Date.now(), Number.parseInt(ids[0] ?? "0", 10) + 1);
    const id = `${time}-${randomBytes(4).toString("hex")}-${this.#key}`;
    const record = JSON.stringify({ version: 1, wayBack: wayBack.map(storable) });
    await this.#prune(ids, record.length);
    await writeWhole(join(this.#store, id), record, 0o600);
    return id;
  }

  /** Empty for a change that is undone, and undefined for one that is not kept. */
  async wayBack(id: string): Promise<Step[] | undefined> {
    if (!this.#isOurs(id)) return undefined;
    const text = await readFile(join(this.#store, id), "utf8").catch(() => undefined);
    if (!text) return text === "" ? [] : undefined;
    try {
      return recordSchema.parse(JSON.parse(text)).wayBack;
    } catch {
      throw new Error(`The copy in ${join(this.#store, id)} is damaged. Delete it to reach earlier changes.`);
    }
  }

  /** The newest change that is not undone. */
  async last(): Promise<string | undefined> {
    for (const id of await this.#ids()) if (this.#isOurs(id) && (await this.#sizeOf(id)) > 0) return id;
    return undefined;
  }

  markUndone(id: string): Promise<void> {
    this.#sizes.delete(id);
    return writeFile(join(this.#store, id), "");
  }

  forget(id: string): Promise<void> {
    this.#sizes.delete(id);
    return rm(join(this.#store, id), { force: true });
  }

  #isOurs(id: string): boolean {
    return ID.exec(id)?.[2] === this.#key;
  }

  /** The newest first. */
  async #ids(): Promise<string[]> {
    const names = await readdir(this.#store).catch((): string[] => []);
    return names
      .filter((name) => ID.test(name))
      .sort()
      .reverse();
  }

  async #sizeOf(id: string): Promise<number> {
    return (await stat(join(this.#store, id)).catch(() => undefined))?.size ?? 0;
  }

  async #prune(ids: string[], added: number): Promise<void> {
    const { changes, megabytes, days } = this.limits;
    let room = megabytes * MEGABYTE - added;
    for (const [index, id] of ids.entries()) {
      const size = this.#sizes.get(id) ?? (await this.#sizeOf(id));
      this.#sizes.set(id, size);
      room -= size;
      const isOld = Number.parseInt(id, 10) < Date.now() - days * DAY_MS;
      if (room < 0 || isOld || index + 1 >= changes) await this.forget(id);
    }
  }
}
