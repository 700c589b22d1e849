/**
 * Over HTTP/1.1 a browser opens six connections to a host and queues the rest. Six servers behind one
 * gateway, each with a stream standing open, would leave none for calls.
 */
const MAX_STREAMS_PER_ORIGIN = 3;

export interface StreamHolder {
  origin: string;
  isIdle(): boolean;
  /** Aborting it gives the place back. The budget aborts it to take the place away. */
  stream: AbortController;
}

export class StreamBudget {
  readonly #holders = new Set<StreamHolder>();
  readonly #waiting = new Set<() => void>();

  /** Takes a free place, or else that of the idle holder who has had one for longest. */
  tryClaim(holder: StreamHolder): boolean {
    const rivals = [...this.#holders].filter(({ origin }) => origin === holder.origin);
    const evicted = rivals.length < MAX_STREAMS_PER_ORIGIN ? null : rivals.find((rival) => rival.isIdle());
    if (evicted === undefined) return false;
    this.#holders.add(holder);
    holder.stream.signal.addEventListener("abort", () => {
      this.#holders.delete(holder);
      this.wake();
    });
    evicted?.stream.abort();
    return true;
  }

  /** Resolves with a place, or without one when the holder gave up. */
  async claim(holder: StreamHolder): Promise<void> {
    while (!holder.stream.signal.aborted && !this.tryClaim(holder)) {
      await new Promise<void>((resolve) => this.#waiting.add(resolve));
    }
  }

  /** To be called when a holder may have become idle. */
  wake(): void {
    for (const resume of this.#waiting) resume();
    this.#waiting.clear();
  }
}
