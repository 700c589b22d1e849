/** Questions put to the user, by call id. Each is answered at most once, and not after its call is aborted. */
export class Questions<Answer> {
  readonly #open = new Map<number, (answer: Answer) => void>();

  ask(callId: number, signal: AbortSignal): Promise<Answer> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const withdraw = (): void => {
        this.#open.delete(callId);
        reject(signal.reason);
      };
      signal.addEventListener("abort", withdraw, { once: true });
      this.#open.set(callId, (answer) => {
        signal.removeEventListener("abort", withdraw);
        resolve(answer);
      });
    });
  }

  /** False when nothing was being asked. */
  answer(callId: number, answer: Answer): boolean {
    const resolve = this.#open.get(callId);
    this.#open.delete(callId);
    resolve?.(answer);
    return resolve !== undefined;
  }
}
