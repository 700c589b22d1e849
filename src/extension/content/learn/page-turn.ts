import type { BubblesResult } from "../../../core/adapter/contract.ts";
import type { Closing } from "../../../core/adapter/monitored.ts";
import { readDrawnAnswer } from "../../../core/adapter/snapshot/markdown.ts";
import { ancestry, outermost } from "../../../core/adapter/snapshot/take.ts";
import { flattenText } from "../../../core/adapter/snapshot/text.ts";
import { lettersOf } from "../../../core/lib/letters.ts";
import { readAnswerCode } from "../../../core/protocol/code.ts";
import type { LivePage } from "../page.ts";

/** How long a text must stand still: after the site's sign of work has gone, and where it shows none. */
const SETTLED_MS = 500;
const AFTER_BLOCK_MS = 3000;
const AFTER_PROSE_MS = 6000;
const UNFINISHED_MS = 45_000;
const UNANSWERED_MS = 120_000;
/** A page may fold a long message away, so either end of it will do. */
const TELLING_LETTERS = 40;

function follows(later: Element, earlier: Element): boolean {
  const list = ancestry(later).find((above) => ancestry(earlier).includes(above));
  const isReversed = list !== undefined && getComputedStyle(list).flexDirection === "column-reverse";
  return Boolean(earlier.compareDocumentPosition(later) & Node.DOCUMENT_POSITION_FOLLOWING) !== isReversed;
}

/** One message and its answer, as the page draws them. Make it at the press of Send. */
export class PageTurn {
  /** The answer so far. */
  text = "";
  readonly #page: LivePage;
  readonly #selectors: BubblesResult;
  readonly #ends: string[];
  readonly #before: { users: number; alike: number; answers: Set<Element> };
  #changedAt = performance.now();
  #wasBusy = false;
  #mine: Element | undefined;
  /** Set when the user does something that may open another conversation. */
  #pinned: { bubble: Element | undefined; address: string } | undefined;

  constructor(page: LivePage, selectors: BubblesResult, message: string) {
    const letters = lettersOf(message);
    this.#page = page;
    this.#selectors = selectors;
    this.#ends = [letters.slice(0, TELLING_LETTERS), letters.slice(-TELLING_LETTERS)];
    page.discoverRoots();
    const users = this.#users();
    this.#before = {
      users: users.length,
      alike: this.#alike(users).length,
      answers: new Set(this.#answers()),
    };
  }

  isShown(): boolean {
    return this.#findMine() !== undefined;
  }

  userActed(): void {
    this.#pinned ??= { bubble: this.#findMine(), address: location.href };
  }

  /** How the answer ended, or null while it goes on. Meant to be polled. */
  look(isBusy: boolean): Closing | null {
    const now = performance.now();
    this.#mine = this.#findMine();
    if (this.#hasLeft()) return "cut";
    const text = this.#read();
    if (isBusy || (text ?? "") !== this.text) this.#changedAt = now;
    this.#wasBusy ||= isBusy;
    this.text = text ?? "";
    return now - this.#changedAt > (text === null ? AFTER_BLOCK_MS : this.#patience()) ? "complete" : null;
  }

  #patience(): number {
    if (this.text === "") return UNANSWERED_MS;
    const { blocks, incomplete } = readAnswerCode(this.text);
    // Many pages go on typing out an answer that has arrived whole.
    if (incomplete) return this.#wasBusy ? AFTER_PROSE_MS : UNFINISHED_MS;
    if (this.#wasBusy) return SETTLED_MS;
    return blocks.length > 0
      ? AFTER_BLOCK_MS
      : /(?:\.\.\.|…)$/.test(this.text)
        ? UNFINISHED_MS
        : AFTER_PROSE_MS;
  }

  /** Another conversation may end with the same message, and its answer is history. */
  #hasLeft(): boolean {
    const pinned = this.#pinned;
    if (this.#users().length > this.#before.users + 1) return true;
    return pinned !== undefined && (pinned.address !== location.href || pinned.bubble !== this.#mine);
  }

  /** Null where it cannot be told what the model wrote. */
  #read(): string | null {
    const mine = this.#mine;
    const bubbles = this.#answers().filter(
      (bubble) => mine && follows(bubble, mine) && !this.#before.answers.has(bubble),
    );
    const texts = bubbles
      .map((bubble) => readDrawnAnswer(bubble, this.#page.skip))
      .filter((text) => text !== "");
    if (texts.includes(null)) return null;
    const whole = texts.join("\n\n");
    // Two bubbles may be two candidates.
    return texts.length > 1 && readAnswerCode(whole).blocks.length > 0 ? null : whole;
  }

  #findMine(): Element | undefined {
    const users = this.#users();
    const alike = this.#alike(users);
    const isLast = (bubble: Element): boolean =>
      users.every((other) => other === bubble || follows(bubble, other));
    return alike.length > this.#before.alike
      ? [alike.at(-1), alike[0]].find((bubble) => bubble && isLast(bubble))
      : undefined;
  }

  #alike(users: Element[]): Element[] {
    return users.filter((bubble) => {
      const letters = lettersOf(flattenText<Node>(bubble, (node) => this.#page.skip(node as Element)).text);
      return this.#ends.some((end) => letters.includes(end));
    });
  }

  #matching(selectors: string[]): Element[] {
    const isSkipped = (element: Element): boolean => ancestry(element).some(this.#page.skip);
    return outermost(this.#page.queryAll(selectors.join(", ")).filter((element) => !isSkipped(element)));
  }

  #users(): Element[] {
    return this.#matching(this.#selectors.userSelectors);
  }

  /** Sites often use one class for the text of both roles. */
  #answers(): Element[] {
    const users = new Set(this.#users());
    return this.#matching(this.#selectors.assistantSelectors).filter(
      (bubble) => !ancestry(bubble).some((above) => users.has(above)),
    );
  }
}
