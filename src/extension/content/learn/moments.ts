import type { Snapshot } from "../../../core/adapter/wire.ts";
import { copyMoment, wholePage } from "../recorder/markup.ts";

const FIRST_GAP_MS = 20;
const GROWTH = 1.6;

/** Copies the page as it changes during an answer, ever more seldom, so that its signs of work can be learned. */
export class Moments {
  readonly #copies: Snapshot[] = [];
  readonly #changed = new Set<Element>();
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(composer: () => Element, hasLeft: () => boolean, signal: AbortSignal) {
    const take = (): void => {
      this.#timer = undefined;
      if (!signal.aborted && hasLeft()) this.#copies.push(copyMoment(composer(), this.#changed));
    };
    const note = (records: MutationRecord[]): void => {
      for (const { type, target, addedNodes } of records) {
        const elements = (type === "attributes" ? [target] : [...addedNodes]).filter(
          (node) => node instanceof Element,
        );
        const inside =
          type === "attributes" ? [] : elements.flatMap((element) => [...element.querySelectorAll("*")]);
        for (const element of [...elements, ...inside]) this.#changed.add(element);
      }
      this.#timer ??= setTimeout(take, FIRST_GAP_MS * GROWTH ** this.#copies.length);
    };
    wholePage().observe({ subtree: true, childList: true, attributes: true }, note, signal);
  }

  /** The start, the middle, and the moment before the last change. */
  chosen(): Snapshot[] {
    const { length } = this.#copies;
    return this.#copies.filter((_, index) => [0, length >> 1, length - 2].includes(index));
  }
}
