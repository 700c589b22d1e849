// Whether a script does on the sample what the page shows that it should.
import { injectsThroughComposer, TRIAL_INJECTION } from "../check/trial.ts";
import { readsPage } from "../page-turn.ts";
import { textOf } from "../sample/bodies.ts";
import { openMarkup } from "../sample/markup.ts";
import type { SampleRun } from "../sample/verdicts.ts";
import { likenessTo } from "./likeness.ts";
import type { Observed } from "./observe.ts";
import { composerIn, sendButtonIn } from "./page/composer.ts";
import { overlap, type Passage } from "./page/passages.ts";

export function sendsRight(
  { meta, replay: { sends, requestFailure } }: SampleRun,
  { send }: Observed,
): boolean {
  if (requestFailure) return false;
  if (sends.length === 0) return !meta.watch && injectsThroughComposer(meta);
  const own = sends.filter(({ exchange }) => readsPage(meta) || !send || exchange === send.exchange);
  const isInjected = own.some(
    ({ rewrite }) =>
      rewrite &&
      (rewrite.body.base64 !== undefined || textOf(rewrite.body).includes(TRIAL_INJECTION) || rewrite.url),
  );
  return own.length > 0 && own.length === sends.length && (isInjected || injectsThroughComposer(meta));
}

export function readsRight({ answer: text }: SampleRun, answer: Passage): boolean {
  return text !== undefined && likenessTo(text)(answer.wording) > 0;
}

export function findsBubbles({ bubbles }: SampleRun, { turn }: Observed, answer: Passage): boolean {
  const finds = (selectors: string[] = [], element: Element): boolean =>
    selectors.flatMap(turn.markup.queryAll).some((match) => overlap(match, element));
  return (
    finds(bubbles?.userSelectors, turn.user) &&
    finds(bubbles?.assistantSelectors, answer.element) &&
    !finds(bubbles?.userSelectors, answer.element)
  );
}

export function findsComposer({ plan, verdicts }: SampleRun, { sample }: Observed): boolean {
  if (!plan || verdicts.continueConversation.severity === "error") return false;
  const markup = openMarkup(sample.composerHtml);
  const composer = composerIn(markup, sample.message);
  const finds = (selectors: string[], element: Element | undefined): boolean =>
    !element || selectors.flatMap(markup.queryAll).some((match) => overlap(match, element));
  const clicked =
    composer && sample.version > 1 && !sample.sendKey ? sendButtonIn(markup, composer, []) : undefined;
  return (
    finds(plan.input.selectors, composer) &&
    (plan.send.mode !== "click" || finds(plan.send.selectors, clicked))
  );
}
