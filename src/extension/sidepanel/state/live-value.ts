import { type Notice, noticeOf } from "../../../core/i18n/notice.ts";

export interface Snapshot<Value> {
  /** Undefined until the first answer. */
  value: Value | undefined;
  error: Notice | null;
}

/**
 * A copy of something that the background holds. One read is under way at a time, and a change during it
 * causes one more. The user's own changes show at once, and a read that may predate them is dropped.
 */
export class LiveValue<Value> {
  snapshot: Snapshot<Value> = { value: undefined, error: null };
  readonly #read: () => Promise<Value>;
  readonly #listeners = new Set<() => void>();
  #reading: Promise<void> | null = null;
  #outdated = false;
  #writesBegun = 0;
  #writesOpen = 0;

  constructor(read: () => Promise<Value>) {
    this.#read = read;
  }

  subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  /** Resolves once the copy is current, unless a write is still open. */
  refresh = (): Promise<void> => {
    this.#outdated = true;
    if (this.#writesOpen === 0) this.#reading ??= this.#readUntilCurrent();
    return this.#reading ?? Promise.resolve();
  };

  /** Shows `expected` while `work` runs, then whatever the background really holds. */
  async write(expected: (value: Value) => Value, work: () => Promise<unknown>): Promise<void> {
    const { value } = this.snapshot;
    if (value !== undefined) this.#show({ value: expected(value), error: null });
    this.#writesBegun++;
    this.#writesOpen++;
    try {
      await work();
    } finally {
      this.#writesOpen--;
      void this.refresh();
    }
  }

  async #readUntilCurrent(): Promise<void> {
    while (this.#outdated && this.#writesOpen === 0) {
      this.#outdated = false;
      const writesBefore = this.#writesBegun;
      const next = await this.#read().then(
        (value) => ({ value, error: null }),
        (error: unknown) => ({ value: this.snapshot.value, error: noticeOf(error) }),
      );
      if (writesBefore === this.#writesBegun) this.#show(next);
    }
    this.#reading = null;
  }

  #show(snapshot: Snapshot<Value>): void {
    this.snapshot = snapshot;
    for (const listener of this.#listeners) listener();
  }
}
