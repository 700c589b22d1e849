/** After this thread was blocked, an overdue timer may run ahead of the message that would have cleared it. */
const INBOX_MS = 50;

/** QuickJS cannot interrupt a long built-in call, so only a timer outside the Worker is sure to end one. */
export class Watchdog {
  #timer: ReturnType<typeof setTimeout> | undefined;

  arm(ms: number, bite: () => void): void {
    this.clear();
    this.#timer = setTimeout(() => {
      this.#timer = setTimeout(bite, INBOX_MS);
    }, ms);
  }

  clear(): void {
    clearTimeout(this.#timer);
  }
}
