import type * as z from "zod";
import type { KeyValueStore } from "./store.ts";

/** A value of the store that is read once, checked, and then kept at hand. */
export class StoredRecord<Value extends object> {
  value: Value;
  readonly #store: KeyValueStore;
  readonly #key: string;
  #closed = false;

  private constructor(store: KeyValueStore, key: string, value: Value) {
    this.#store = store;
    this.#key = key;
    this.value = value;
  }

  /** What is stored for another URL is deleted: it would hand one server's tokens or tools to another. */
  static async load<Value extends { url: string }>(
    store: KeyValueStore,
    key: string,
    schema: z.ZodType<Value>,
    empty: Value,
  ): Promise<StoredRecord<Value>> {
    const stored = await store.get(key).catch(() => undefined);
    const value = schema.safeParse(stored).data;
    if (value?.url === empty.url) return new StoredRecord(store, key, value);
    if (stored !== undefined) await Promise.allSettled([store.delete(key)]);
    return new StoredRecord(store, key, empty);
  }

  /** A full or broken store costs only a new listing or sign-in after a restart, so it fails no call. */
  async update(change: Partial<Value>): Promise<void> {
    const before = JSON.stringify(this.value);
    this.value = { ...this.value, ...change };
    const after = JSON.stringify(this.value);
    if (this.#closed || after === before) return;
    await Promise.allSettled([this.#store.set(this.#key, JSON.parse(after))]);
  }

  /** Work that ends late must not write over the record of whoever has the key next. */
  close(): void {
    this.#closed = true;
  }

  async delete(): Promise<void> {
    this.close();
    await Promise.allSettled([this.#store.delete(this.#key)]);
  }
}
