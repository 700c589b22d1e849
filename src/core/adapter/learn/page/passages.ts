// The texts that the page drew during the turn: the user's message, and whatever may be the answer.
import { lettersOf } from "../../../lib/letters.ts";
import { REASONING } from "../../guest/rows.ts";
import { MARKS } from "../../sample/marks.ts";
import type { Markup } from "../../sample/markup.ts";
import { ancestry } from "../../snapshot/take.ts";
import { flattenText, TEXT_NODE } from "../../snapshot/text.ts";
import { unlearned } from "../draft.ts";
import { likenessTo, type Wording, wordingOf } from "../likeness.ts";
import { namesOf } from "./features.ts";

const MARKDOWN = "p, pre, code, ul, ol, h1, h2, h3, h4, h5, h6, table, blockquote, strong, em, b, i, a, hr";
const NOT_TEXT = `button, [role=button], textarea, time, svg, [contenteditable=true], [${MARKS.hidden}], [hidden]`;
const FOR_SCREEN_READERS = /\b(?:sr only|visually hidden|screen reader|live region)\b/;
const TITLE = /\b(?:title|sidebar|thread list)\b/;
const SENTENCE_LETTERS = 20;

export interface Passage {
  element: Element;
  wording: Wording;
  /** Its place on the page. */
  order: number;
  isReasoning: boolean;
}

export interface DrawnTurn {
  markup: Markup;
  user: Element;
  /** All that is apart from the user's bubble. One may lie in another. */
  passages: Passage[];
}

export function encloses(outer: Element, inner: Element): boolean {
  return ancestry(inner).includes(outer);
}

export function overlap(one: Element, other: Element): boolean {
  return encloses(one, other) || encloses(other, one);
}

/** With its wrappers, since reasoning often differs from the answer only in those. */
export function looksOf(element: Element): string {
  const near = ancestry(element).slice(0, 3);
  return near.map((each) => `${each.tagName} ${each.getAttribute("class") ?? ""}`).join(" < ");
}

function isUnread(element: Element): boolean {
  return element.matches(NOT_TEXT) || FOR_SCREEN_READERS.test(namesOf(element));
}

function hasOwnText({ childNodes }: Element): boolean {
  return [...childNodes].some((node) => node.nodeType === TEXT_NODE && node.textContent?.trim());
}

/** A paragraph, a listing or a word of a text. Another answer would have other such parts, or more. */
function isFragment(element: Element): boolean {
  const parent = element.parentElement;
  if (!parent) return false;
  if (hasOwnText(parent)) return true;
  const siblings = [...parent.children].filter((other) => other !== element);
  const besideProse = siblings.some((other) => other.matches("p"));
  if (!element.matches(MARKDOWN)) return besideProse && element.querySelector("pre, table") !== null;
  // The list of messages itself.
  if (element.matches("ol, ul") && element.querySelector("li div, li article, :scope > div")) return false;
  const isNamed = element.getAttributeNames().some((name) => /^(?:class|data-(?!recorded))/.test(name));
  const isProse = /\b(?:md|markdown|paragraph|line)\b/.test(namesOf(element)) || !element.matches("p, pre");
  return !isNamed || isProse || siblings.some((other) => looksOf(other) === looksOf(element));
}

/** A title may repeat the message, and an answer may quote it. */
function userBubble(passages: Passage[], message: string): Element | undefined {
  const letters = lettersOf(message) || message.trim();
  const likeness = likenessTo(message);
  const holders = passages.filter(
    ({ wording }) => wording.letters.includes(letters) || likeness(wording) > 0.9,
  );
  const innermost = holders.filter(
    ({ element }) => !holders.some((other) => other.element !== element && encloses(element, other.element)),
  );
  function rank({ element, wording }: Passage): number {
    const isWhole = wording.letters === letters || wording.letters.startsWith("CHATPLUS");
    const near = ancestry(element).slice(0, 4);
    const isTitle = near.some((above) => above.matches("header, a") || TITLE.test(namesOf(above)));
    return Number(!isTitle) * 2 + Number(isWhole);
  }
  return innermost.toSorted((a, b) => rank(b) - rank(a))[0]?.element;
}

export function readTurn(markup: Markup, message: string): DrawnTurn {
  const unread = new Set(markup.elements.filter(isUnread));
  const fragments = new Set(markup.elements.filter(isFragment));
  const all = markup.elements.flatMap((element, order) => {
    if (ancestry(element).some((above) => unread.has(above) || fragments.has(above))) return [];
    const wording = wordingOf(flattenText<Node>(element, (node) => unread.has(node as Element)).text);
    return wording.size > 0 ? [{ element, wording, order, isReasoning: false }] : [];
  });
  const user = userBubble(all, message);
  if (!user) throw unlearned("learnNoUserBubble");

  const aroundUser = ancestry(user);
  const isReasoning = (element: Element): boolean =>
    ancestry(element).some((above) => !aroundUser.includes(above) && namesReasoning(above));
  const passages = all
    .filter(({ element }) => !overlap(element, user))
    .map((passage) => ({ ...passage, isReasoning: isReasoning(passage.element) }));
  return { markup, user, passages: [...passages, ...severalMessages(passages)] };
}

export function namesReasoning(element: Element): boolean {
  return (
    element.tagName === "DETAILS" || REASONING.test(namesOf(element)) || /\bcot\b/.test(namesOf(element))
  );
}

function leaves(passages: Passage[]): Passage[] {
  const hasText = ({ element }: Passage): boolean =>
    hasOwnText(element) ||
    [...element.children].some((child) => child.matches(MARKDOWN) && isFragment(child));
  const texts = passages.filter(hasText);
  return texts.filter(
    ({ element }) => !texts.some((other) => other.element !== element && encloses(other.element, element)),
  );
}

/** Some bots answer in several bubbles. The last one stands for them all. */
function severalMessages(passages: Passage[]): Passage[] {
  const texts = leaves(passages);
  return [...new Set(texts.map(({ element }) => looksOf(element)))].flatMap((looks) => {
    const alike = texts.filter(({ element }) => looksOf(element) === looks);
    const last = alike.at(-1);
    if (!last || alike.length < 2 || !last.element.hasAttribute("class")) return [];
    return [{ ...last, wording: wordingOf(alike.map(({ wording }) => wording.letters).join("")) }];
  });
}

/** Texts of their own, as long as a sentence where there are such. A name or a time is shorter. */
export function sentences({ passages }: DrawnTurn): Passage[] {
  const texts = leaves(passages).filter(
    ({ element }, index, all) => all.findIndex((other) => other.element === element) === index,
  );
  const spoken = texts.filter(({ isReasoning }) => !isReasoning);
  const longest = Math.max(...spoken.map(({ wording }) => wording.letters.length));
  return texts.filter(({ wording }) => wording.letters.length >= Math.min(SENTENCE_LETTERS, longest));
}

/** The passage that the page drew from this text, if any. */
export function passageOf(
  { passages }: DrawnTurn,
  text: string,
): { passage: Passage; likeness: number } | null {
  const likenessOf = likenessTo(text);
  let best: { passage: Passage; likeness: number } | null = null;
  // Of a wrapper and its content, the later one is the content.
  for (const passage of passages) {
    const likeness = passage.isReasoning ? 0 : likenessOf(passage.wording);
    if (likeness > 0 && likeness >= (best?.likeness ?? 0)) best = { passage, likeness };
  }
  return best;
}
