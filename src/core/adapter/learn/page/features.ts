// What a selector can say about one element, each with a cost that grows with the risk that it will change.
import { className as isWordLike } from "@medv/finder";
import { AttributeAction, SelectorType, stringify } from "css-what";

export interface Feature {
  css: string;
  cost: number;
  /** Its name and value, split into lower-case words. */
  words: string;
  /** It tells of a moment, such as focus or streaming, and not of what the element is. */
  isState: boolean;
}

const COST = { testId: 1, id: 2, data: 2, attribute: 3, chatClass: 3, module: 4, class: 5, tag: 6 };
const LAST_RESORT = { utility: 7, wording: 8, icon: 9, generated: 10, common: 12 };

const CHAT_WORD =
  /\b(?:user|human|assistant|bot|ai|model|agent|answer|response|reply|query|message|msg|bubble|markdown|prose|chat|composer|editor|prompt|input|send|submit|incoming|outgoing)\b/;
const STATE_WORD =
  /\b(?:last|first|latest|newest|active|focus\w*|selected|current|hover\w*|empty|blank|disabled|enabled|valid|dirty|touched|pristine|state|status|done|complete\w*|finished|streaming|typing|loading|pending|busy|generating|animat\w+|fade|enter|index|position|top|bottom|middle|show\w*|hide|visible|open|expanded|nub|ready|has|is)\b/;
const UTILITY =
  /[:[/!@]|^-?(?:[mp][trblxyse]?|[wh]|min|max|gap|space|text-(?:xs|sm|base|lg|xl|left|right|center|white|black)|font|leading|tracking|bg|border|rounded|shadow|flex|grid|col|row|items|justify|self|overflow|whitespace|break|wrap|inline|block|relative|absolute|sticky|group|transition|duration|opacity|outline|ring|resize|cursor|size|shrink|grow|z)(?:-|$)|-\d+$/;
const TEST_ID = /^data-(?:test|qa|cy|e2e)|role|author|sender/;
const NAMING = /^(?:name|type|role|slot|part|formcontrolname|aria-roledescription|enterkeyhint)$/;
const WORDING = /^(?:aria-label|title|placeholder|data-placeholder|data-tooltip)$/;
const FRAMEWORK_MARK = /^data-(?:recorded|v-|react|gramm|radix|emotion|styled|svelte|astro)/;
const PLAIN_NAME = /^[a-z_][\w-]*$/i;
/** A CSS module's class: the file's and the author's names, then a hash. */
const MODULE_CLASS =
  /^(_?[a-z]+[_-]+[a-z_-]+?[_-]{1,3})(?=[\w-]*[\dA-Z])[\w-]{4,10}$|^([A-Z][a-zA-Z]+_[a-zA-Z]+__)[\w-]+$/i;

export function wordsOf(name: string): string {
  return name
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim()
    .toLowerCase();
}

/** Written by a person, and so likely to outlast the next build. */
function isWritten(name: string): boolean {
  const words = wordsOf(name).split(" ");
  const isWord = (word: string): boolean =>
    /^[a-z]{1,3}$/.test(word) || isWordLike(word.replaceAll("y", "i")) || /^(?:html|rich)/.test(word);
  const isRandomCase =
    words.filter((word) => word.length < 3).length > 2 || /^(?:css|sc|jsx|svelte)-|--css-/.test(name);
  return name.length <= 60 && words.every(isWord) && words.some((word) => word.length > 1) && !isRandomCase;
}

/** The library escapes the page's text, so that it can only ever be a value. */
function attribute(name: string, action: AttributeAction, value = ""): string {
  return stringify([
    [{ type: SelectorType.Attribute, name, action, value, namespace: null, ignoreCase: null }],
  ]);
}

function feature(css: string, cost: number, named: string): Feature {
  const words = wordsOf(named);
  return { css, cost, words, isState: STATE_WORD.test(words) };
}

function classFeature(name: string): Feature {
  const css = PLAIN_NAME.test(name) ? `.${name}` : attribute("class", AttributeAction.Element, name);
  if (UTILITY.test(name)) return feature(css, LAST_RESORT.utility, name);
  if (isWritten(name)) return feature(css, CHAT_WORD.test(wordsOf(name)) ? COST.chatClass : COST.class, name);
  const stem = MODULE_CLASS.exec(name)?.slice(1).find(Boolean);
  if (stem && isWritten(stem) && /[\dA-Z]/.test(name.slice(stem.length)))
    return feature(attribute("class", AttributeAction.Any, stem), COST.module, stem);
  return feature(css, LAST_RESORT.generated, "");
}

function attributeFeatures(name: string, value: string): Feature[] {
  if (!PLAIN_NAME.test(name) || FRAMEWORK_MARK.test(name) || /[\n\r\f]/.test(value)) return [];
  const equals = (cost: number): Feature[] => [
    feature(attribute(name, AttributeAction.Equals, value), cost, `${name} ${value}`),
  ];
  if (name === "class") return value.split(/\s+/).filter(Boolean).map(classFeature);
  if (name === "id")
    return isWritten(value) && PLAIN_NAME.test(value) ? [feature(`#${value}`, COST.id, value)] : [];
  if (WORDING.test(name)) return value.length <= 60 && value !== "" ? equals(LAST_RESORT.wording) : [];
  // True of many things on a page, of which a sample holds few.
  if (/^(?:button|text|presentation|group)$/.test(value)) return equals(LAST_RESORT.common);
  if (name === "aria-busy" || NAMING.test(name)) return isWritten(value) ? equals(COST.attribute) : [];
  if (!name.startsWith("data-") || !isWritten(name)) return [];
  if (isWritten(value)) return equals(TEST_ID.test(name) ? COST.testId : COST.data);
  if (TEST_ID.test(name) && value !== "") return equals(LAST_RESORT.generated);
  return [feature(attribute(name, AttributeAction.Exists), value === "" ? COST.attribute : COST.class, name)];
}

/** Many buttons differ in nothing but their icon. */
function iconFeatures(element: Element): Feature[] {
  if (element.querySelectorAll("svg").length !== 1 || element.querySelectorAll("*").length > 8) return [];
  const [path, use, svg] = ["path", "use", "svg"].map((tag) => element.querySelector(tag));
  const signs = [
    ["path", "d", path?.getAttribute("d")?.slice(0, 12)],
    ["use", "href", use?.getAttribute("href")],
    ["svg", "viewBox", svg?.getAttribute("viewBox")],
  ] as const;
  return signs.flatMap(([tag, name, value], rank) =>
    value && !/[\n\r\f]/.test(value)
      ? feature(
          `:has(${tag}${attribute(name, AttributeAction.Start, value)})`,
          LAST_RESORT.icon + rank / 4,
          value,
        )
      : [],
  );
}

export function isCommon({ cost }: Feature): boolean {
  return cost === LAST_RESORT.common;
}

export function tagOf(element: Element): string {
  const tag = element.tagName.toLowerCase();
  return PLAIN_NAME.test(tag) ? tag : "*";
}

/** The cheapest first. */
export function featuresOf(element: Element): Feature[] {
  const tag = tagOf(element);
  const named = element
    .getAttributeNames()
    .flatMap((name) => attributeFeatures(name, element.getAttribute(name) ?? ""));
  const own = tag.includes("-") ? [feature(tag, COST.data, tag)] : [];
  const plain = /^(?:form|textarea|article|li|footer|details)$/.test(tag)
    ? [feature(tag, COST.tag, tag)]
    : [];
  return [...named, ...own, ...plain, ...iconFeatures(element)].sort((a, b) => a.cost - b.cost);
}

/** All that the element calls itself. */
export function namesOf(element: Element): string {
  return featuresOf(element)
    .filter(({ cost }) => cost !== LAST_RESORT.utility)
    .map(({ words }) => words)
    .join(" ");
}
