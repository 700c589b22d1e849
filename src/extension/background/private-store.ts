import { browser } from "wxt/browser";
import { type BoundedStore, type Bounds, countWithin, openBoundedStore } from "./database.ts";

const PREFIX = "private/";
/** `storage.session` holds 10 MB for everything. */
const SESSION_CHARACTERS = 1_000_000;

export interface SplitStore<Value> {
  for(where: { incognito?: boolean }): BoundedStore<Value>;
  /** Both parts. */
  clear(): Promise<void>;
}

const sessionStores: BoundedStore<unknown>[] = [];

/** In memory, with a copy in `storage.session` to outlast a stop of the background. What is too large has no copy. */
function openSessionStore<Value>(name: string, limits: Bounds): BoundedStore<Value> {
  type Entries = [key: string, value: Value, size: number][];
  const key = PREFIX + name;
  let entries: Promise<Entries> | undefined;
  const read = (): Promise<Entries> => {
    entries ??= browser.storage.session
      .get<Record<string, Entries | undefined>>(key)
      .then((stored) => stored[key] ?? []);
    return entries;
  };
  const within = (all: Entries, bounds: Bounds): Entries =>
    all.slice(
      0,
      countWithin(
        all.map(([, , size]) => size),
        bounds,
      ),
    );

  async function rewrite(change: (all: Entries) => Entries): Promise<void> {
    entries = read().then((all) => within(change(all), limits));
    const small = (await entries).filter(([, , size]) => size <= SESSION_CHARACTERS);
    await browser.storage.session
      .set({ [key]: within(small, { ...limits, characters: SESSION_CHARACTERS }) })
      .catch(() => undefined);
  }

  const store: BoundedStore<Value> = {
    get: async (wanted) => (await read()).find(([entryKey]) => entryKey === wanted)?.[1],
    set(entryKey, value): Promise<void> {
      const text = JSON.stringify(value);
      return rewrite((all) => [
        [entryKey, JSON.parse(text), text.length],
        ...all.filter(([other]) => other !== entryKey),
      ]);
    },
    values: async () => (await read()).map(([, value]) => value),
    clear: () => rewrite(() => []),
  };
  sessionStores.push(store);
  return store;
}

/** A bounded store whose entries from private windows never reach the disk. */
export function openSplitStore<Value>(name: string, limits: Bounds): SplitStore<Value> {
  const onDisk = openBoundedStore<Value>(name, limits);
  const inMemory = openSessionStore<Value>(name, limits);
  return {
    for: ({ incognito }) => (incognito ? inMemory : onDisk),
    async clear(): Promise<void> {
      await Promise.all([onDisk.clear(), inMemory.clear()]);
    },
  };
}

/** As the browser does with its own data, once the last private window has closed. */
export async function forgetClosedPrivateWindows(): Promise<void> {
  if ((await browser.windows.getAll()).some(({ incognito }) => incognito)) return;
  await Promise.all(sessionStores.map((store) => store.clear()));
}
