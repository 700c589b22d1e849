/** Shorter than anyone can read, and longer than a quick step takes. */
const PASSING_MS = 120;

/** Gathers requests to draw into one. */
export class Painter {
  readonly #draw: () => void;
  #queued = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(draw: () => void) {
    this.#draw = draw;
  }

  /** Before the browser's next paint. */
  readonly now = (): void => {
    if (this.#queued) return;
    this.#queued = true;
    queueMicrotask(() => {
      this.#queued = false;
      clearTimeout(this.#timer);
      this.#timer = undefined;
      this.#draw();
    });
  };

  /** For a state that may pass at once. Drawing it would flicker, and each paint of a long page holds up the step. */
  soon(): void {
    // A hidden tab paints nothing, and its timers are slow.
    if (document.hidden) this.now();
    else this.#timer ??= setTimeout(this.now, PASSING_MS);
  }
}
