import { type Feature, featuresOf, tagOf } from "./features.ts";

const FEATURES_EACH = 6;
const LEVELS = 8;
const BARE_TAG = 5;
const NEGATION = 2;

export interface Wanted {
  /** The selector must be true of every element of this kind, so it says nothing that only one can have. */
  repeats?: boolean;
  /** Words that make a feature more telling, such as the role's name. */
  telling?: RegExp;
  /** Look-alikes, whose features the selector may deny. */
  unlike?: Element[];
  /** Goes in front of the element's own features. */
  tag?: string;
  fits(selector: string): boolean;
}

type Part = Pick<Feature, "css" | "cost">;

/** Up to the root that the element is in, since a selector does not cross into a shadow root. */
export function lineOf(element: Element): Element[] {
  const line: Element[] = [];
  for (let next: Element | null = element; next && line.length < LEVELS; next = next.parentElement) {
    if (next.tagName === "BODY") break;
    line.push(next);
  }
  return line;
}

function lasting(element: Element, { repeats, telling }: Wanted): Part[] {
  return featuresOf(element)
    .filter(({ css, isState }) => !isState && !(repeats && /^#|^:has/.test(css)))
    .map(({ css, cost, words }) => ({ css, cost: cost - (telling?.test(words) ? 2 : 0) }))
    .sort((a, b) => a.cost - b.cost)
    .slice(0, FEATURES_EACH);
}

/** A tag can only stand first. */
function join(...parts: string[]): string {
  const tag = parts.findLast((part) => /^[a-z*]/i.test(part)) ?? "";
  return tag + parts.filter((part) => !/^[a-z*]/i.test(part)).join("");
}

function withOne(parts: Part[], more: Part[]): Part[] {
  return parts.flatMap((part) =>
    more
      .filter(({ css }) => css !== part.css)
      .map(({ css, cost }) => ({
        css: join(part.css, css),
        cost: Math.max(part.cost, 1) + Math.max(cost, 1),
      })),
  );
}

function candidates(element: Element, wanted: Wanted): Part[] {
  const { tag = "", unlike = [] } = wanted;
  const line = lineOf(element);
  const others = unlike.flatMap(lineOf).filter((other) => !line.includes(other));
  const deny = (inside: string): Part[] =>
    others
      .flatMap((other) => lasting(other, wanted).slice(0, 3))
      .map(({ css, cost }) => ({ css: `:not(${css}${inside})`, cost: Math.max(cost, 1) + NEGATION }));
  const denials = deny("");
  const outside = deny(" *");

  const features = lasting(element, wanted);
  const own = features.map(({ css, cost }) => ({ css: tag ? join(css, tag) : css, cost }));
  const bare = { css: tag || tagOf(element), cost: BARE_TAG };
  const scoped = line.slice(1).flatMap((above, level) => {
    const plain = lasting(above, wanted);
    // In a sample of version 1, a custom element may be a shadow root's host without saying so.
    const distance = level / 4 + (tagOf(above).includes("-") ? 1 : 0);
    return [...plain, ...withOne(plain.slice(0, 3), denials)].flatMap((scope) =>
      // A look-alike may come to hold such a tag too.
      [...own.slice(0, 3), ...(others.some((other) => other.matches(scope.css)) ? [] : [bare])].map(
        (part) => ({
          css: `${scope.css} ${part === bare && level === 0 ? "> " : ""}${part.css}`,
          cost:
            Math.max(scope.cost, 0) +
            Math.max(part.cost, 0) / 2 +
            distance +
            (part === bare && level > 0 ? 4 : 1),
        }),
      ),
    );
  });
  const last = { css: join(bare.css, ":last-of-type"), cost: 20 };
  const alone = tag ? [{ ...bare, cost: tag === "button" ? 15 : BARE_TAG + 3 }, last] : [];
  return [
    ...own,
    ...withOne(own, features),
    ...withOne(own, [...denials, ...outside]),
    ...withOne(withOne(own.slice(0, 2), outside.slice(0, 8)), outside.slice(0, 8)),
    ...scoped,
    ...alone,
  ];
}

/** The selector for the element that is least likely to change, among those that fit. */
export function selectorFor(element: Element, wanted: Wanted): Part | undefined {
  const sorted = candidates(element, wanted).sort((a, b) => a.cost - b.cost);
  return sorted.find(({ css }) => wanted.fits(css));
}
