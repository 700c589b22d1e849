import * as z from "zod/mini";
import { isMarkedHarmless } from "../mcp/policy.ts";
import type { KeyValueStore } from "../mcp/store.ts";
import type { Manifest } from "../mcp/types.ts";

const STORED_AS = "used-to-ask";
const storedSchema = z.array(z.tuple([z.string(), z.array(z.string())]));

/** Which tools have been listed without a harmless mark, so that a server cannot end their questions by itself. */
export class MarkHistory {
  readonly #store: KeyValueStore;
  #usedToAsk = new Map<string, Set<string>>();

  constructor(store: KeyValueStore) {
    this.#store = store;
  }

  async load(): Promise<void> {
    const stored = storedSchema.safeParse(await this.#store.get(STORED_AS)).data ?? [];
    this.#usedToAsk = new Map(stored.map(([serverId, names]) => [serverId, new Set(names)]));
  }

  usedToAsk(serverId: string, toolName: string): boolean {
    return this.#usedToAsk.get(serverId)?.has(toolName) ?? false;
  }

  /** A tool stays known while it is not listed, or a server could drop it and bring it back marked. */
  async observe(manifest: Manifest): Promise<void> {
    let grown = false;
    for (const { id, tools } of manifest) {
      const names = this.#usedToAsk.get(id) ?? new Set();
      const before = names.size;
      for (const tool of tools) if (!isMarkedHarmless(tool)) names.add(tool.name);
      this.#usedToAsk.set(id, names);
      grown ||= names.size > before;
    }
    if (grown) await this.#save();
  }

  async confirm(serverId: string, toolNames: string[]): Promise<void> {
    for (const name of toolNames) this.#usedToAsk.get(serverId)?.delete(name);
    await this.#save();
  }

  async keepOnly(serverIds: string[]): Promise<void> {
    const gone = [...this.#usedToAsk.keys()].filter((id) => !serverIds.includes(id));
    for (const id of gone) this.#usedToAsk.delete(id);
    if (gone.length > 0) await this.#save();
  }

  #save(): Promise<void> {
    return this.#store.set(
      STORED_AS,
      [...this.#usedToAsk].map(([serverId, names]) => [serverId, [...names]]),
    );
  }
}
