import { type Block, findBlocks } from "../../../core/protocol/blocks.ts";
import { OURS } from "../page.ts";
import type { Card } from "../ui/card.ts";
import type { Cards } from "../ui/cards.ts";
import { Hiding } from "./hiding.ts";
import { planCovers } from "./plan.ts";
import { contentOf, type Role, readBubble, shownBlocks } from "./read.ts";

type Content = Range | string | Card;

interface Covered {
  hiding: Hiding;
  twin: HTMLElement | null;
  twinText: string;
}

/** Has the element's classes, and so its look, but nothing by which the site would take it for its own. */
function twinOf(element: HTMLElement, { ownStyle }: Hiding): HTMLElement {
  const twin = document.createElement(element.localName.includes("-") ? "div" : element.localName);
  for (const { name, value } of element.attributes) {
    if (/^(?:class|dir|lang|_ngcontent.*|data-v-.*)$/.test(name)) twin.setAttribute(name, value);
  }
  twin.style.cssText = ownStyle;
  twin.setAttribute(OURS, "");
  return twin;
}

function nodeOf(content: Content): Node {
  if (typeof content === "string") return document.createTextNode(content);
  if (!(content instanceof Range)) return content.host;
  const copy = content.cloneContents();
  for (const ours of copy.querySelectorAll(`[${OURS}]`)) ours.remove();
  for (const named of copy.querySelectorAll("[id]")) named.removeAttribute("id");
  return copy;
}

const isProse = (content: Content): boolean => typeof content === "string" || content instanceof Range;

/** One bubble's cards. The site's nodes are only ever hidden: frameworks crash when theirs vanish or change. */
export class Decoration {
  readonly bubble: HTMLElement;
  readonly #cards: Cards;
  readonly #skip: (element: Element) => boolean;
  readonly #covered = new Map<HTMLElement, Covered>();
  #own: (Card | null)[] = [];

  constructor(bubble: HTMLElement, cards: Cards, skip: (element: Element) => boolean) {
    this.bubble = bubble;
    this.#cards = cards;
    this.#skip = skip;
  }

  /** Changes only what differs, since moving a card would swallow a click on it. */
  draw(role: Role, normalized: string | null): void {
    const read = readBubble(this.bubble, role, this.#skip);
    const given = normalized === null ? null : shownBlocks(findBlocks(normalized), role);
    const blocks = given ?? read.blocks;
    this.#setCards(blocks, role, (block, index) => contentOf(read, block, index));

    const wanted = new Map<HTMLElement, [Content[], spared: HTMLElement[]]>();
    if (
      normalized === null ||
      blocks.map(({ kind }) => kind).join() === read.blocks.map(({ kind }) => kind).join()
    ) {
      for (const { element, pieces, spared } of planCovers(this.bubble, read, this.#skip)) {
        const contents = pieces.flatMap((piece): Content | [] =>
          typeof piece === "number" ? (this.#own[piece] ?? []) : piece,
        );
        wanted.set(element, [contents, spared]);
      }
    } else if (blocks.length > 0) {
      // The script found blocks that the page does not show as such, so its text stands in for the whole bubble.
      const prose = (index: number): string =>
        normalized.slice(blocks[index - 1]?.end ?? 0, blocks[index]?.start).trim();
      const contents = [
        ...blocks.flatMap((_, index) => [prose(index), this.#own[index] ?? ""]),
        prose(blocks.length),
      ];
      wanted.set(this.bubble, [contents.filter(Boolean), []]);
    }
    for (const element of this.#covered.keys()) if (!wanted.has(element)) this.#uncover(element);
    for (const [element, cover] of wanted) this.#cover(element, ...cover);
  }

  remove(): void {
    for (const element of this.#covered.keys()) this.#uncover(element);
    this.#setCards([], "user", () => "");
  }

  #setCards(blocks: Block[], role: Role, content: (block: Block, index: number) => string): void {
    const before = this.#own;
    this.#own = blocks.map((block, index) => {
      if (block.kind === "injection") return null;
      const kind = role === "assistant" && block.kind === "toolResult" ? "invented" : block.kind;
      const card = before[index]?.kind === kind ? before[index] : this.#cards.create(kind);
      this.#cards.update(card, content(block, index), block.complete);
      return card;
    });
    for (const card of before) if (card && !this.#own.includes(card)) this.#cards.remove(card);
  }

  #cover(element: HTMLElement, contents: Content[], spared: HTMLElement[]): void {
    const covered = this.#covered.get(element) ?? {
      hiding: new Hiding(element),
      twin: null,
      twinText: "",
    };
    this.#covered.set(element, covered);

    const twinText = contents.some(isProse)
      ? contents.map((content) => (isProse(content) ? String(content) : "\0")).join("")
      : "";
    if (twinText !== covered.twinText) {
      covered.twin?.remove();
      covered.twin = twinText ? twinOf(element, covered.hiding) : null;
      covered.twin?.append(...contents.map(nodeOf));
      covered.twinText = twinText;
    }
    let next: Node = element;
    for (const node of covered.twin ? [covered.twin] : contents.map(nodeOf).reverse()) {
      if (node.nextSibling !== next) element.parentNode?.insertBefore(node, next);
      next = node;
    }
    covered.hiding.hide(spared);
  }

  #uncover(element: HTMLElement): void {
    const covered = this.#covered.get(element);
    if (!covered) return;
    covered.twin?.remove();
    covered.hiding.undo();
    this.#covered.delete(element);
  }
}
