import { isOurs, type LivePage, OURS } from "../../page.ts";

/** A page draws a preview as soon as it has read the file. Later additions are messages, menus and the like. */
const DRAWN_MS = 4000;
/** Beside its name, a preview shows a size, a type or a state. */
const CHARACTERS_PER_FILE = 160;
const NEAR_PIXELS = 400;

export interface PreviewParts {
  page: LivePage;
  composer(): HTMLElement | null;
}

/** Pages shorten long names and drop extensions, but a name as short as `a` is in any text. */
function telling(name: string): string {
  const start = name.replace(/\.\w+$/, "").slice(0, 12);
  return start.length > 3 ? start : name;
}

/** Near the composer, and not in the part of the page that has our cards, which is the list of messages. */
function isBeside(element: Element, composer: HTMLElement): boolean {
  if (element.contains(composer) || composer.contains(element)) return false;
  let branch = element;
  while (branch.parentElement && !branch.parentElement.contains(composer)) branch = branch.parentElement;
  if (branch.parentElement && branch.querySelector(`[${OURS}]`)) return false;
  const [a, b] = [
    (element.parentElement ?? element).getBoundingClientRect(),
    composer.getBoundingClientRect(),
  ];
  return Math.max(a.top - b.bottom, b.top - a.bottom, a.left - b.right, b.left - a.right) < NEAR_PIXELS;
}

/** Finds, without the adapter's help, the elements by which the page shows files that it was just given. */
export class Previews {
  /** At least one has been drawn, so their absence means that the files are gone. */
  seen = false;
  readonly #names: string[];
  readonly #composer: PreviewParts["composer"];
  readonly #found = new Set<Element>();
  /** Their parents. A page may redraw a preview when its upload ends, and does so in the same place. */
  readonly #places = new WeakSet<Node>();
  #drawnBy = performance.now() + DRAWN_MS;

  constructor({ page, composer }: PreviewParts, names: string[], signal: AbortSignal) {
    this.#names = names.map(telling);
    this.#composer = composer;
    page.observe({ subtree: true, childList: true }, (records) => this.read(records), signal);
  }

  read(records: MutationRecord[]): void {
    for (const { target, addedNodes } of records)
      for (const node of addedNodes) this.#consider(node instanceof Text ? target : node);
  }

  /** Send was pressed, so what the page draws next is the message. */
  expectNoMore(): void {
    this.#drawnBy = 0;
  }

  shown(): Element[] {
    for (const element of this.#found) if (!element.isConnected) this.#found.delete(element);
    return [...this.#found].filter(
      (element) => this.#isInPlace(element) && element.checkVisibility() && this.#showsFile(element),
    );
  }

  #isInPlace({ parentNode }: Node): boolean {
    return parentNode !== null && this.#places.has(parentNode);
  }

  #consider(node: Node): void {
    const isExpected = performance.now() < this.#drawnBy || this.#isInPlace(node);
    if (!isExpected || !(node instanceof Element) || !node.parentNode || !this.#showsFile(node)) return;
    this.seen = true;
    this.#found.add(node);
    this.#places.add(node.parentNode);
  }

  #showsFile(element: Element): boolean {
    const text = element.textContent ?? "";
    if (isOurs(element) || text.length > CHARACTERS_PER_FILE * this.#names.length) return false;
    const shows = (part: Element): boolean => {
      const labels = [text, part.getAttribute("title"), part.getAttribute("aria-label")].join(" ");
      return (
        part.matches('img, canvas, video, [style*="url("]') ||
        this.#names.some((name) => labels.includes(name))
      );
    };
    const composer = [element, ...element.querySelectorAll("*")].some(shows) && this.#composer();
    return composer ? isBeside(element, composer) : false;
  }
}
