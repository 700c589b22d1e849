const GAP = 8;
/** The page can move a card with no event that reaches us, as when a picture above it loads. */
const RECHECK_MS = 250;

type Move = [x: number, y: number];
const STAY: Move = [0, 0];

interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

function overlaps(a: Box, b: Box): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

/** What is not scrolled out of sight. */
function visibleBox(element: Element): Box {
  const { left, right, ...box } = element.getBoundingClientRect().toJSON() as Box;
  for (
    let parent = element.parentElement;
    parent && parent !== document.body;
    parent = parent.parentElement
  ) {
    if (getComputedStyle(parent).overflowY === "visible") continue;
    const { top, bottom } = parent.getBoundingClientRect();
    [box.top, box.bottom] = [Math.max(box.top, top), Math.min(box.bottom, bottom)];
  }
  return { left, right, top: box.top, bottom: box.bottom };
}

/** The shortest move that takes `pill` off `card` and leaves it in the window. */
function wayOff(pill: Box, card: Box): Move | undefined {
  if (card.bottom <= card.top || !overlaps(pill, card)) return STAY;
  const moves: Move[] = [
    [card.right + GAP - pill.left, 0],
    [card.left - GAP - pill.right, 0],
    [0, card.bottom + GAP - pill.top],
    [0, card.top - GAP - pill.bottom],
  ];
  return moves
    .filter(
      ([x, y]) =>
        pill.left + x >= 0 &&
        pill.right + x <= innerWidth &&
        pill.top + y >= 0 &&
        pill.bottom + y <= innerHeight,
    )
    .sort((a, b) => Math.hypot(...a) - Math.hypot(...b))[0];
}

/** Moves the pill aside while it would cover a card that asks. With no room it hides: the card has its own Stop. */
export class KeepClear {
  readonly #dock: HTMLElement;
  #card: Element | null = null;
  #watching = new AbortController();
  #moved = STAY;

  constructor(dock: HTMLElement) {
    this.#dock = dock;
  }

  get isOn(): boolean {
    return this.#card !== null;
  }

  of(card: Element | null): void {
    if (!card && !this.#card) return;
    if (card !== this.#card) {
      this.#watching.abort();
      this.#watching = new AbortController();
      this.#card = card;
      if (card) this.#watch(this.#watching.signal);
    }
    this.#place();
  }

  #watch(signal: AbortSignal): void {
    const place = (): void => void (document.hidden || this.#place());
    const timer = setInterval(place, RECHECK_MS);
    signal.addEventListener("abort", () => clearInterval(timer));
    for (const name of ["scroll", "resize"])
      window.addEventListener(name, place, { capture: true, passive: true, signal });
  }

  #place(): void {
    const [x, y] = this.#moved;
    const atHome = (...elements: Element[]): Box => {
      const boxes = elements
        .map((element) => element.getBoundingClientRect())
        .filter(({ width }) => width > 0);
      return {
        left: Math.min(...boxes.map(({ left }) => left)) - x,
        right: Math.max(...boxes.map(({ right }) => right)) - x,
        top: Math.min(...boxes.map(({ top }) => top)) - y,
        bottom: Math.max(...boxes.map(({ bottom }) => bottom)) - y,
      };
    };
    const card = this.#card && visibleBox(this.#card);
    // A menu that the user has just opened stays open, also where there is no room for it.
    const move = card
      ? (wayOff(atHome(...this.#dock.children), card) ?? wayOff(atHome(this.#dock), card))
      : STAY;
    this.#moved = move ?? STAY;
    this.#dock.style.translate = this.#moved.map((length) => `${length}px`).join(" ");
    this.#dock.style.visibility = move ? "" : "hidden";
  }
}
