// Finds a turn's markup without the adapter's selectors, which may be what broke.
import { parentOf, takeSnapshot } from "../../../core/adapter/snapshot/take.ts";
import type { Snapshot } from "../../../core/adapter/wire.ts";
import { isOurs, LivePage } from "../page.ts";

export const BUTTON = "button, [role=button]";

const COMPOSER_LEVELS = 8;
const COMPOSER_BUTTONS = 12;
const COMPOSER_ELEMENTS = 300;
const COMPOSER_LABEL_CHARACTERS = 200;

/** These show the account's name and the titles of other conversations. */
const AROUND_THE_CHAT = "head, nav, aside, [role=navigation], [role=complementary], script, style";

function copy(whole: Element[]): Snapshot {
  const skip = (element: Element): boolean => isOurs(element) || element.matches(AROUND_THE_CHAT);
  return takeSnapshot({ whole, bare: [], selectors: [], skip }).snapshot;
}

function everyElement(): Element[] {
  const page = new LivePage([]);
  page.discoverRoots();
  return page.queryAll("*");
}

function ancestry(start: Element): Element[] {
  const line: Element[] = [];
  for (let element: Element | null = start; element; element = parentOf(element)) line.push(element);
  return line;
}

function followsText(element: Element): boolean {
  const siblings = [...(element.parentNode?.children ?? [])];
  return siblings.slice(0, siblings.indexOf(element)).some(({ textContent }) => textContent?.trim());
}

/** The composer and the controls around it. The text above them is the conversation so far. */
export function copyComposer(composer: Element, button: Element | undefined): Snapshot {
  const own = composer.textContent?.length ?? 0;
  let region = composer;
  for (const wider of ancestry(composer).slice(1, COMPOSER_LEVELS)) {
    const tooMuch =
      wider.getElementsByTagName("*").length > COMPOSER_ELEMENTS ||
      (wider.textContent?.length ?? 0) - own > COMPOSER_LABEL_CHARACTERS;
    if (tooMuch || (region.querySelector(BUTTON) && followsText(region))) break;
    region = wider;
  }
  // After Enter, nothing tells which button is Send, and it may lie outside the region.
  const later = everyElement().filter(
    (element) =>
      element.matches(BUTTON) &&
      !element.closest(AROUND_THE_CHAT) &&
      composer.compareDocumentPosition(element) === Node.DOCUMENT_POSITION_FOLLOWING,
  );
  return copy([region, ...(button ? [button] : later.slice(0, COMPOSER_BUTTONS))]);
}

/** Call it before the send. Its result copies what the page has drawn since, which leaves out earlier turns. */
export function watchForBubbles(): (message: string, composer: Element) => Snapshot {
  const known = new WeakSet<Node>(everyElement().flatMap((element) => [element, ...element.childNodes]));

  return (message, composer) => {
    const hasNewText = (element: Element): boolean =>
      [...element.childNodes].some(
        (node) => node instanceof Text && !known.has(node) && node.data.trim() !== "",
      );
    const drawn = everyElement().filter(
      (element) =>
        (!known.has(element) || hasNewText(element)) &&
        !isOurs(element) &&
        !element.closest(AROUND_THE_CHAT) &&
        element !== composer,
    );
    // Plain words, since the page may format the rest as Markdown.
    const words =
      message
        .match(/[\p{L}\p{N}][\p{L}\p{N} ]*/gu)
        ?.at(-1)
        ?.trim() ?? message;
    const bubble = drawn.findLast((element) => element.textContent?.includes(words));
    const aroundComposer = ancestry(composer);
    const chat = bubble && ancestry(bubble).find((element) => aroundComposer.includes(element));
    return copy(drawn.filter((element) => !chat || ancestry(element).includes(chat)));
  };
}
