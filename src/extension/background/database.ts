import { createStore, del, get, set, update } from "idb-keyval";
import type { KeyValueStore } from "../../core/mcp/store.ts";

/** IndexedDB on the extension's origin, which content scripts cannot read, unlike `storage.local`. */
export function openStore(name: string): KeyValueStore {
  const store = createStore(`chat-plus-${name}`, "entries");
  return {
    get: (key) => get(key, store),
    set: (key, value) => set(key, value, store),
    delete: (key) => del(key, store),
  };
}

export interface BoundedStore<Value> {
  get(key: string): Promise<Value | undefined>;
  set(key: string, value: Value): Promise<void>;
  /** Newest first. */
  values(): Promise<Value[]>;
  clear(): Promise<void>;
}

type SizeIndex = [key: string, size: number][];

export interface Bounds {
  entries: number;
  characters: number;
}

/** How many of these sizes, newest first, are within the bounds. The newest always is. */
export function countWithin(sizes: number[], { entries, characters }: Bounds): number {
  let total = 0;
  const firstOver = sizes.findIndex((size, index) => {
    total += size;
    return index > 0 && (index >= entries || total > characters);
  });
  return firstOver < 0 ? sizes.length : firstOver;
}

/** Drops the entries written longest ago once there are too many, or their JSON is too long in all. */
export function openBoundedStore<Value>(name: string, limits: Bounds): BoundedStore<Value> {
  const store = createStore(`chat-plus-${name}`, "entries");
  const read = (key: string): Promise<Value | undefined> => get<Value>(`entry:${key}`, store);

  async function rewriteIndex(
    change: (sizes: SizeIndex) => { kept: SizeIndex; dropped: SizeIndex },
  ): Promise<void> {
    let dropped: SizeIndex = [];
    await update<SizeIndex>(
      "ledger",
      (sizes = []) => {
        const next = change(sizes);
        dropped = next.dropped;
        return next.kept;
      },
      store,
    );
    await Promise.all(dropped.map(([key]) => del(`entry:${key}`, store)));
  }

  return {
    get: read,
    async set(key, value): Promise<void> {
      const size = JSON.stringify(value).length;
      await Promise.all([
        set(`entry:${key}`, value, store),
        rewriteIndex((sizes) => {
          const all: SizeIndex = [[key, size], ...sizes.filter(([other]) => other !== key)];
          const cut = countWithin(
            all.map(([, entrySize]) => entrySize),
            limits,
          );
          return { kept: all.slice(0, cut), dropped: all.slice(cut) };
        }),
      ]);
    },
    async values(): Promise<Value[]> {
      const sizes = (await get<SizeIndex>("ledger", store)) ?? [];
      const values = await Promise.all(sizes.map(([key]) => read(key)));
      return values.filter((value) => value !== undefined);
    },
    clear: () => rewriteIndex((sizes) => ({ kept: [], dropped: sizes })),
  };
}
