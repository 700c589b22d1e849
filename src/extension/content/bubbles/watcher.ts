import type { Inspector } from "../../../core/adapter/snapshot/inspector.ts";
import { parentOf } from "../../../core/adapter/snapshot/take.ts";
import type { BubblesInput } from "../../../core/adapter/wire.ts";
import type { Shown } from "../../../core/attribution/marks.ts";
import { notice, noticeOf } from "../../../core/i18n/notice.ts";
import { findMarkers, mayHoldMarker } from "../../../core/protocol/markers.ts";
import { onDemand } from "../on-demand.ts";
import { isOurs, type LivePage, OURS } from "../page.ts";
import type { SelfCheck } from "../self-check.ts";
import type { Cards } from "../ui/cards.ts";
import type { Decoration } from "./decoration.ts";
import type { Role } from "./read.ts";
import { shownReader } from "./shown.ts";
import type { applyStyle } from "./styles.ts";

/** How often changed bubbles without a marker are looked at again. */
const LOOK_MS = 150;
/** How many bubbles go to the sandbox at once. Their cards are drawn in one task, the first ones by cold code. */
const BATCH = 8;

/** What hides protocol text. A page without any never fetches it. */
const bubblesScript = onDemand<{ Decoration: typeof Decoration; applyStyle: typeof applyStyle }>("bubbles");

/** The outermost element that a bubble selector matches, and what the adapter said of it. */
interface Container {
  markers: number;
  drawn: { decoration: Decoration; role: Role; normalized: string | null }[];
}

export interface WatcherParts {
  page: LivePage;
  inspector: Inspector;
  cards: Cards;
  check: SelfCheck;
  previews(): Pick<BubblesInput, "requestMessagePreview" | "responseContentPreview">;
  /** The page changed, which is also how a change of address shows. */
  mutated(): void;
  signal: AbortSignal;
}

function isOurDoing({ target, addedNodes, removedNodes, type }: MutationRecord): boolean {
  if (type === "characterData") return false;
  return isOurs(target) || [...addedNodes, ...removedNodes].every(isOurs);
}

function parses(selector: string): boolean {
  try {
    return document.createDocumentFragment().querySelector(selector) === null;
  } catch {
    return false;
  }
}

/** Keeps cards on the bubbles that hold markers. Its cost follows what changed, not the size of the page. */
export class BubbleWatcher {
  readonly #parts: WatcherParts;
  readonly #containers = new Map<Element, Container>();
  /** Nodes changed since the last look, and nodes added with all that is in them. */
  #changed = new Set<Node>();
  #added = new Set<Node>();
  #selector = "";
  #bySide: [user: string, assistant: string] = ["", ""];
  readonly #readShown: ReturnType<typeof shownReader>;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #looking = false;

  constructor(parts: WatcherParts) {
    this.#parts = parts;
    this.#readShown = shownReader(parts.page);
    const options = { subtree: true, childList: true, characterData: true };
    parts.page.observe(options, (records) => this.#onMutations(records), parts.signal);
    parts.signal.addEventListener("abort", () => {
      for (const element of this.#containers.keys()) this.#forget(element);
    });
    this.rescan();
  }

  rescan(): void {
    this.#added.add(document);
    void this.#look();
  }

  /** After an answer there must be a bubble. This is also when shadow roots are worth a search. */
  verify(): void {
    const { page, check } = this.#parts;
    if (!this.#anyBubble()) page.discoverRoots();
    if (this.#anyBubble()) check.pass("bubbles");
    else if (typeof check.steps.bubbles !== "object") check.fail("bubbles", notice("pageCheckBubbles"));
  }

  shown(): Shown {
    return this.#readShown(...this.#bySide);
  }

  #anyBubble(): boolean {
    return this.#selector !== "" && !this.#parts.page.fromLast(this.#selector).next().done;
  }

  #onMutations(records: MutationRecord[]): void {
    this.#parts.mutated();
    const redraw = new Set<Element>();
    let urgent = false;
    let removal = false;
    for (const record of records) {
      if (isOurDoing(record)) continue;
      const known = this.#containers.size > 0 && this.#knownContainerOf(record.target);
      if (known) redraw.add(known);
      this.#changed.add(record.target);
      removal ||= record.removedNodes.length > 0;
      for (const node of record.addedNodes) {
        if (node.nodeType === Node.ELEMENT_NODE) this.#added.add(node);
        urgent ||= !known && mayHoldMarker(node.textContent ?? "");
      }
    }
    if (removal)
      for (const element of this.#containers.keys()) if (!element.isConnected) this.#forget(element);
    // Before the next paint, or a site that redraws the bubble on every chunk would flash the raw text.
    for (const element of redraw) this.#draw(element);
    if (urgent) void this.#look();
    else if (this.#changed.size > 0) this.#timer ??= setTimeout(() => void this.#look(), LOOK_MS);
  }

  #knownContainerOf(node: Node): Element | null {
    let element = node instanceof Element ? node : parentOf(node);
    while (element && !this.#containers.has(element)) element = parentOf(element);
    return element;
  }

  #containerOf(node: Node): Element | null {
    let outermost: Element | null = null;
    let element = (node instanceof Element ? node : node.parentElement)?.closest(this.#selector);
    for (; element; element = element.parentElement?.closest(this.#selector)) outermost = element;
    return outermost?.isConnected && !outermost.closest(`[${OURS}]`) ? outermost : null;
  }

  async #look(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#looking || this.#parts.signal.aborted) return;
    this.#looking = true;
    try {
      if (this.#selector === "") await this.#learnSelectors();
      const unsettled = this.#takeChanged().filter((element) => this.#needsAdapter(element));
      for (let index = 0; index < unsettled.length; index += BATCH)
        await this.#ask(unsettled.slice(index, index + BATCH));
    } catch (error) {
      this.#takeChanged();
      this.#parts.check.fail("bubbles", noticeOf(error));
    } finally {
      this.#looking = false;
    }
    if (this.#changed.size + this.#added.size > 0)
      this.#timer ??= setTimeout(() => void this.#look(), LOOK_MS);
  }

  /** A script may give its selectors only once it sees a message, so it is shown any text with a marker. */
  async #learnSelectors(): Promise<void> {
    const asked = [...this.#added, ...this.#changed];
    const holder = asked
      .map((node) =>
        node instanceof Element ? node : node === document ? document.body : node.parentElement,
      )
      .find((element) => element?.isConnected && mayHoldMarker(element.textContent ?? ""));
    let deepest = holder;
    for (
      let next = holder;
      next;
      next = [...next.children].find((child) => mayHoldMarker(child.textContent ?? ""))
    )
      deepest = next;
    if (deepest || asked.includes(document)) await this.#ask(deepest ? [deepest] : []);
  }

  #takeChanged(): Element[] {
    const [changed, added] = [this.#changed, this.#added];
    this.#changed = new Set();
    this.#added = new Set();
    if (this.#selector === "") return [];
    const inside = [...added].flatMap((node) =>
      node === document
        ? this.#parts.page.queryAll(this.#selector)
        : [...(node as Element).querySelectorAll(this.#selector)],
    );
    const containers = new Set(
      [...changed, ...added, ...inside].flatMap((node) => this.#containerOf(node) ?? []),
    );
    return [...containers];
  }

  /** While only the text between the markers grows, the adapter's last word on a bubble still holds. */
  #needsAdapter(element: Element): boolean {
    const text = element.textContent ?? "";
    const known = this.#containers.get(element);
    if (!mayHoldMarker(text)) {
      this.#forget(element);
      return false;
    }
    const stale = known?.drawn.some(
      ({ decoration, normalized }) => normalized !== null || !decoration.bubble.isConnected,
    );
    return stale || known?.markers !== findMarkers(text).length;
  }

  async #ask(containers: Element[]): Promise<void> {
    const { inspector, previews, cards, page, check, signal } = this.#parts;
    const markers = containers.map((element) => findMarkers(element.textContent ?? "").length);
    const [{ result, styles, elements }, script] = await Promise.all([
      inspector.decorate(containers, previews()),
      containers.length > 0 ? bubblesScript.load() : null,
    ]);
    if (!result || signal.aborted) return;
    const joined = (selectors: string[]): string => selectors.filter(parses).join(", ");
    this.#bySide = [joined(result.userSelectors), joined(result.assistantSelectors)];
    const selector = this.#bySide.filter(Boolean).join(", ");
    const learning = this.#selector === "";
    if (selector !== this.#selector) this.#added.add(document);
    this.#selector = selector;
    if (learning || !script) return this.#parts.mutated();

    for (const [index, element] of containers.entries()) {
      if (!element.isConnected) continue;
      const before = this.#containers.get(element)?.drawn.map(({ decoration }) => decoration) ?? [];
      const drawn = result.bubbles.flatMap(({ nodeId, role, normalized }) => {
        const bubble = elements.get(nodeId);
        if (!(bubble instanceof HTMLElement) || !element.contains(bubble)) return [];
        return {
          decoration:
            before.find((other) => other.bubble === bubble) ??
            new script.Decoration(bubble, cards, page.skip),
          role,
          normalized,
        };
      });
      for (const old of before) if (!drawn.some(({ decoration }) => decoration === old)) old.remove();
      this.#containers.set(element, { markers: markers[index] ?? 0, drawn });
      this.#draw(element);
      if (drawn.length > 0) check.pass("bubbles");
    }
    for (const change of styles) {
      const element = elements.get(change.nodeId);
      if (element) script.applyStyle(element, change);
    }
  }

  #draw(element: Element): void {
    for (const { decoration, role, normalized } of this.#containers.get(element)?.drawn ?? []) {
      if (decoration.bubble.isConnected) decoration.draw(role, normalized);
      else decoration.remove();
    }
  }

  #forget(element: Element): void {
    for (const { decoration } of this.#containers.get(element)?.drawn ?? []) decoration.remove();
    this.#containers.delete(element);
  }
}
