// Finds a turn's markup without the adapter's selectors, which may be what broke.
import { MARKS } from "../../../core/adapter/sample/marks.ts";
import { ancestry, takeSnapshot } from "../../../core/adapter/snapshot/take.ts";
import type { Snapshot } from "../../../core/adapter/wire.ts";
import { mayHoldMarker } from "../../../core/protocol/markers.ts";
import { isOurs, LivePage } from "../page.ts";

const BUTTON = "button, [role=button], input[type=submit]";

const COMPOSER_LEVELS = 8;
const COMPOSER_BUTTONS = 12;
const COMPOSER_ELEMENTS = 300;
const COMPOSER_LABEL_CHARACTERS = 200;
const CHANGED_ELEMENTS = 300;

/** These show the account's name and the titles of other conversations, unless the chat itself is in one. */
const AROUND_THE_CHAT = "head, nav, aside, [role=navigation], [role=complementary], script, style";

export function wholePage(): LivePage {
  const page = new LivePage([]);
  page.discoverRoots();
  return page;
}

function aroundTheChat(composer: Element): (element: Element) => boolean {
  const chat = new Set(ancestry(composer));
  return (element) => isOurs(element) || (element.matches(AROUND_THE_CHAT) && !chat.has(element));
}

/** Text for screen readers is drawn into one pixel. What a card covers is hidden by us, and not by the site. */
function isHidden(element: Element): boolean {
  const { display, position } = getComputedStyle(element);
  if (display === "contents" || element.closest("svg")) return false;
  const { width, height } = element.getBoundingClientRect();
  const isSpeck = position === "absolute" && width <= 1 && height <= 1;
  if (element.checkVisibility({ checkVisibilityCSS: true }) && !isSpeck) return false;
  return !mayHoldMarker(element.parentElement?.textContent ?? "") || isSpeck;
}

interface Copy {
  composer: Element;
  whole: Element[];
  bare?: Element[];
  button?: Element;
}

function copy({ composer, whole, bare = [], button }: Copy): Snapshot {
  const { snapshot, elements } = takeSnapshot({ whole, bare, selectors: [], skip: aroundTheChat(composer) });
  for (const [id, element] of elements) {
    const marks = [
      element === composer && MARKS.composer,
      element === button && MARKS.send,
      isHidden(element) && MARKS.hidden,
      element.parentNode instanceof ShadowRoot && MARKS.shadow,
    ];
    const attributes = snapshot.nodes[id]?.attributes ?? {};
    for (const mark of marks) if (mark) attributes[mark] = "";
  }
  return snapshot;
}

function looksClickable(element: Element): boolean {
  const isPointer = (each: Element | null): boolean =>
    each !== null && getComputedStyle(each).cursor === "pointer";
  return element.matches(BUTTON) || (isPointer(element) && !isPointer(element.parentElement));
}

/** What the user meant to press: many sites make their Send of a plain `div` around an icon. */
export function pressedControl(event: Event): Element | undefined {
  const path = event.composedPath().filter((node) => node instanceof Element);
  const near = path.filter((element) => !element.closest("svg")).slice(0, 4);
  return path.find((element) => element.matches(BUTTON)) ?? near.find(looksClickable) ?? near[0];
}

function followsText(element: Element): boolean {
  const siblings = [...(element.parentNode?.children ?? [])];
  return siblings.slice(0, siblings.indexOf(element)).some(({ textContent }) => textContent?.trim());
}

/** The composer and the controls around it. The text above them is the conversation so far. */
function composerArea(composer: Element): Element[] {
  const own = composer.textContent?.length ?? 0;
  let region = composer;
  for (const wider of ancestry(composer).slice(1, COMPOSER_LEVELS)) {
    const tooMuch =
      wider.getElementsByTagName("*").length > COMPOSER_ELEMENTS ||
      (wider.textContent?.length ?? 0) - own > COMPOSER_LABEL_CHARACTERS;
    if (tooMuch || (region.querySelector(BUTTON) && followsText(region))) break;
    region = wider;
  }
  // After Enter, nothing tells which control is Send, and it may lie outside the region.
  const isAround = aroundTheChat(composer);
  const all = wholePage().queryAll("*");
  const later = all
    .slice(all.indexOf(composer) + 1, all.indexOf(composer) + COMPOSER_ELEMENTS)
    .filter((element) => !composer.contains(element) && !ancestry(element).some(isAround))
    .filter(
      (element) =>
        looksClickable(element) || /send|submit/i.test(`${element.id} ${element.getAttribute("class")}`),
    );
  return [region, ...later.slice(0, COMPOSER_BUTTONS)];
}

export function copyComposer(composer: Element, button?: Element): Snapshot {
  return copy({ composer, button, whole: [...composerArea(composer), ...(button ? [button] : [])] });
}

/** With the elements that have changed, but not their text: a sign of work may stand anywhere. */
export function copyMoment(composer: Element, changed: Iterable<Element>): Snapshot {
  const isAround = aroundTheChat(composer);
  const bare = [...changed].filter((element) => element.isConnected && !ancestry(element).some(isAround));
  return copy({
    composer,
    whole: composer.isConnected ? composerArea(composer) : [],
    bare: bare.slice(-CHANGED_ELEMENTS),
  });
}

export interface NewBubbles {
  /** The elements that are new, or have new text. That leaves out earlier turns. */
  drawn(composer: Element): Element[];
  copy(message: string, composer: Element): Snapshot;
}

/** Call it before the send. */
export function watchForBubbles(): NewBubbles {
  const everyElement = (): Element[] => wholePage().queryAll("*");
  const known = new WeakSet<Node>(everyElement().flatMap((element) => [element, ...element.childNodes]));
  const hasNewText = (element: Element): boolean =>
    [...element.childNodes].some(
      (node) => node instanceof Text && !known.has(node) && node.data.trim() !== "",
    );

  function drawn(composer: Element): Element[] {
    const isAround = aroundTheChat(composer);
    return everyElement().filter(
      (element) =>
        (!known.has(element) || hasNewText(element)) &&
        !composer.contains(element) &&
        !ancestry(element).some(isAround),
    );
  }

  return {
    drawn,
    copy(message, composer): Snapshot {
      const all = drawn(composer);
      // Plain words, since the page may format the rest as Markdown.
      const words =
        message
          .match(/[\p{L}\p{N}][\p{L}\p{N} ]*/gu)
          ?.at(-1)
          ?.trim() ?? message;
      const bubble = all.findLast((element) => element.textContent?.includes(words));
      const aroundComposer = ancestry(composer);
      const chat = bubble && ancestry(bubble).find((element) => aroundComposer.includes(element));
      return copy({ composer, whole: all.filter((element) => !chat || ancestry(element).includes(chat)) });
    },
  };
}
