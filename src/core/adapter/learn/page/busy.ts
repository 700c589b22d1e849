import type { Sample } from "../../sample/format.ts";
import { MARKS } from "../../sample/marks.ts";
import { openMarkup } from "../../sample/markup.ts";
import { composerIn, sendButtonIn } from "./composer.ts";
import { featuresOf, isCommon } from "./features.ts";

const BUSY =
  /\b(?:stop|cancel|abort|break|busy|typing|loading|streaming|generating|responding|running|spinner)\b(?! false)|停止/;
const MOST_SIGNS = 2;

function lastingLooks(element: Element): string {
  const lasting = featuresOf(element).filter(({ isState, css }) => !isState && !css.startsWith(":has"));
  return [element.tagName, ...lasting.map(({ css }) => css)].join();
}

/** What the page shows only while it answers: a thing that says so, or the button that takes Send's place. */
export function learnBusySigns(sample: Sample): string[] {
  const before = openMarkup(sample.composerHtml);
  const calm = [before, openMarkup(sample.idleHtml), openMarkup(sample.bubblesHtml)];
  const moments = sample.busyHtml.map(openMarkup);
  const composer = composerIn(before, sample.message);
  const place = composer && sendButtonIn(before, composer, moments)?.parentElement;
  const shown = `:not([${MARKS.hidden}])`;
  const replacesSend = (element: Element): boolean =>
    element.matches("button, [role=button]") &&
    Boolean(place && element.parentElement && lastingLooks(element.parentElement) === lastingLooks(place));

  const signs = moments
    .flatMap(({ elements }) => elements.filter((element) => element.matches(shown)))
    .flatMap((element) =>
      featuresOf(element)
        .map((feature) => ({ ...feature, isNamed: BUSY.test(feature.words) }))
        .filter((sign) => sign.isNamed || (replacesSend(element) && !sign.isState && !isCommon(sign))),
    )
    .filter(({ css }) => calm.every(({ queryAll }) => !queryAll(css).some((match) => match.matches(shown))))
    .map((sign) => ({
      ...sign,
      css: sign.css.startsWith(":has") ? `:is(button, [role="button"])${sign.css}` : sign.css,
    }))
    .sort((a, b) => Number(b.isNamed) - Number(a.isNamed) || a.cost - b.cost);
  // A sign without a name may also be true of things that the sample does not hold.
  const named = signs.filter(({ isNamed }) => isNamed);
  return [...new Set((named.length > 0 ? named : signs.slice(0, 1)).map(({ css }) => css))].slice(
    0,
    MOST_SIGNS,
  );
}
