import { lettersOf } from "../../../lib/letters.ts";
import type { Sample } from "../../sample/format.ts";
import { MARKS } from "../../sample/marks.ts";
import { type Markup, openMarkup } from "../../sample/markup.ts";
import { ancestry } from "../../snapshot/take.ts";
import { type LearnedComposer, unlearned } from "../draft.ts";
import { featuresOf, namesOf, tagOf } from "./features.ts";
import { overlap } from "./passages.ts";
import { selectorFor } from "./selectors.ts";

const EDITABLE =
  'textarea, input:is(:not([type]), [type=text], [type=search]), [contenteditable]:not([contenteditable="false"])';
const CONTROL = "button, [role=button], input[type=submit]";
const SEND = /\b(?:send\w*|submit|run|ask|arrow up|paper ?plane)\b|发送|提交/;
const NOT_SEND =
  /\b(?:stop|attach\w*|upload|file|mic\w*|voice|dictat\w+|emoji|feedback|clear|reset|new)\b|停止/;

function isShown(element: Element): boolean {
  return !ancestry(element).some((above) => above.matches(`[hidden], [${MARKS.hidden}]`));
}

/** A sample of version 1 does not say which one the user wrote in. */
export function composerIn(markup: Markup, message: string): Element | undefined {
  const shown = markup.queryAll(EDITABLE).filter(isShown);
  const holdsMessage = ({ textContent }: Element): boolean =>
    lettersOf(textContent ?? "").includes(lettersOf(message));
  const usable = shown.filter((element) => !element.matches("[readonly], [aria-hidden=true]"));
  return (
    markup.queryAll(`[${MARKS.composer}]`)[0] ??
    shown.find(holdsMessage) ??
    usable.findLast((element) => element.tagName === "TEXTAREA") ??
    usable.at(-1)
  );
}

function labelOf(element: Element): string {
  const icons = [...element.querySelectorAll("svg, use, i, img")].map(namesOf);
  return [namesOf(element), ...icons, element.textContent?.trim().toLowerCase().slice(0, 30)].join(" ");
}

/** Real buttons, and other elements that the site names as it would name one. */
function controlsIn({ elements }: Markup, composer: Element): Element[] {
  const apart = elements.filter((element) => !overlap(element, composer) && isShown(element));
  const buttons = apart.filter((element) => element.matches(CONTROL));
  const named = apart.filter(
    (element) =>
      SEND.test(labelOf(element)) &&
      !element.closest("svg") &&
      !buttons.some((button) => overlap(button, element)),
  );
  const own = named.filter((element) => SEND.test(namesOf(element)));
  const innermost = (own.length > 0 ? own : named).filter(
    (element, _, all) => !all.some((other) => other !== element && element.contains(other)),
  );
  return [...buttons, ...innermost];
}

/** After Enter, Send is the control that says so, or that changed once the message had left, or the only one. */
export function sendButtonIn(markup: Markup, composer: Element, later: Markup[]): Element | undefined {
  const [clicked] = markup.queryAll(`[${MARKS.send}]`);
  if (clicked) return clicked;
  const controls = controlsIn(markup, composer).filter((element) => !NOT_SEND.test(labelOf(element)));
  const changes = (element: Element): boolean =>
    later.some(({ queryAll }) => featuresOf(element).some(({ css }) => queryAll(css).length === 0));
  const rank = (element: Element): number =>
    Number(SEND.test(labelOf(element))) * 4 + Number(changes(element)) * 2 + Number(controls.length === 1);
  return controls
    .filter((element) => rank(element) > 0)
    .sort((a, b) => rank(a) - rank(b))
    .at(-1);
}

function inputSelector(markup: Markup, composer: Element, alsoIn?: Markup): string | undefined {
  const isField = composer.matches("textarea, input");
  const tag = isField ? tagOf(composer) : '[contenteditable]:not([contenteditable="false"])';
  const isOnly = ({ queryAll }: Markup, selector: string): boolean =>
    queryAll(selector).filter(isShown).length === 1;
  return selectorFor(composer, {
    tag: composer.getAttribute("contenteditable") === "true" ? '[contenteditable="true"]' : tag,
    telling: /\b(?:composer|prompt|message|chat|input|editor)\b/,
    fits: (selector) =>
      markup.queryAll(selector).includes(composer) &&
      isOnly(markup, selector) &&
      (!alsoIn || isOnly(alsoIn, selector)),
  })?.css;
}

export function learnComposer(sample: Sample): LearnedComposer {
  const markup = openMarkup(sample.composerHtml);
  const composer = composerIn(markup, sample.message);
  if (!composer) throw unlearned("learnNoComposer");
  // A new chat often has another composer than a chat that has begun.
  const idle = openMarkup(sample.idleHtml);
  const successor = composerIn(idle, sample.message);
  const both = successor && inputSelector(markup, composer, idle);
  const each = [successor && inputSelector(idle, successor), inputSelector(markup, composer)];
  const selectors = both ? [both] : each.filter((selector) => selector !== undefined);
  if (selectors.length === 0) throw unlearned("learnNoComposer");

  const busy = sample.busyHtml.map(openMarkup);
  const button = sendButtonIn(markup, composer, [...busy, ...(successor ? [idle] : [])]);
  const bubbles = openMarkup(sample.bubblesHtml);
  const isSend = (selector: string): boolean => {
    const matches = markup.queryAll(selector).filter(isShown);
    const inBubbles = bubbles.queryAll(selector).filter((match) => !SEND.test(labelOf(match)));
    return (
      matches.length === 1 && matches[0] === button && inBubbles.length <= idle.queryAll(selector).length
    );
  };
  const tag = button?.matches("button, input") ? tagOf(button) : undefined;
  const buttonSelector = button && selectorFor(button, { tag, telling: SEND, fits: isSend })?.css;
  return {
    input: { selectors, kind: composer.matches("textarea, input") ? "textarea" : "contenteditable" },
    buttons: buttonSelector ? [buttonSelector] : [],
    key: sample.sendKey ?? "Enter",
  };
}
