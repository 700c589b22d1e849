/** Lasting storage for JSON values. It holds tokens, so content scripts must not be able to read it. */
export interface KeyValueStore {
  get(key: string): Promise<unknown>;
  set(key: string, value: unknown): Promise<void>;
  delete(key: string): Promise<void>;
}
