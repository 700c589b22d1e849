// From a sample of one turn to a draft whose every way has been replayed on that sample.
import { injectsThroughComposer, type WithScript } from "../check/trial.ts";
import type { AdapterMeta } from "../contract.ts";
import { readsPage } from "../page-turn.ts";
import type { Sample } from "../sample/format.ts";
import { resendsHistory } from "../sample/history.ts";
import { openMarkup } from "../sample/markup.ts";
import { runSample, type SampleRun } from "../sample/verdicts.ts";
import { learnAddresses } from "./addresses.ts";
import { type Draft, type LearnedComposer, type LearnedTraffic, unlearned, type Ways } from "./draft.ts";
import { type Observed, observe } from "./observe.ts";
import { learnBubbles, likeliestAnswer } from "./page/bubbles.ts";
import { learnBusySigns } from "./page/busy.ts";
import { learnComposer } from "./page/composer.ts";
import { passageOf } from "./page/passages.ts";
import { writeScript } from "./script.ts";
import { distinct, sendRules, THROUGH_THE_PAGE } from "./traffic/traffic.ts";
import { findsBubbles, findsComposer, readsRight, sendsRight } from "./trial.ts";

/** Each list holds ways of one kind, of which the proving turn needs to try only the first that replays. */
function trafficWays({ traffic, send }: Observed, before: AdapterMeta | undefined): LearnedTraffic[][] {
  const readOnly = traffic && { ...traffic, message: { ...traffic.message, readOnly: true } };
  const learned = before && injectsThroughComposer(before) && !readsPage(before) ? readOnly : traffic;
  const others = [learned, readOnly, THROUGH_THE_PAGE].map((way) => (way ? [way] : []));
  if (!before || readsPage(before)) return others;

  // A repair changes as little as will do: the addresses, then one hook, then both.
  const rules = traffic?.watch ?? (send ? sendRules(send) : []);
  const bytes = before.watch?.some((rule) => rule.bytes) || undefined;
  const [watch = [], asBytes = []] = [rules, rules.map((rule) => ({ ...rule, bytes }))].map((added) =>
    distinct([...(before.watch ?? []), ...added]),
  );
  const message =
    learned?.message ??
    (send && { ...send.place, readOnly: injectsThroughComposer(before) || send.place.readOnly });
  const least: LearnedTraffic[] = [
    { watch },
    { watch: asBytes },
    { watch, message },
    { watch, answer: learned?.answer },
    { watch, message, answer: learned?.answer },
  ];
  return [distinct([...least, ...(others[0] ?? [])]), ...others.slice(1)];
}

/** `fits` is given in a repair, where the script's own plan is kept if new selectors are all that it needs. */
async function composerWays(
  composer: LearnedComposer,
  fits?: (way: LearnedComposer) => Promise<boolean>,
): Promise<LearnedComposer[]> {
  const amended = { ...composer, amends: true };
  return distinct([...((await fits?.(amended)) ? [amended] : []), composer, { ...composer, buttons: [] }]);
}

/** A part that works is kept whether or not it could have been learned. */
async function waysOf<Way>(works: boolean, learnWays: () => Promise<Way[]>): Promise<(Way | null)[]> {
  return works ? [null, ...(await learnWays().catch(() => []))] : learnWays();
}

function learnMeta({ sample, send }: Observed, before: AdapterMeta | undefined): Draft["meta"] {
  const history = send && resendsHistory(send.body);
  const busy = learnBusySigns(sample);
  const addresses = learnAddresses(sample);
  if (!before)
    return {
      ...addresses,
      busySelectors: busy.length > 0 ? busy : undefined,
      resendsHistory: Boolean(history),
    };

  const { busySelectors = [], conversationIdPattern = "(?!)" } = before;
  const knowsBusy = sample.busyHtml.some(
    (html) => busySelectors.flatMap(openMarkup(html).queryAll).length > 0,
  );
  return {
    conversationIdPattern: new RegExp(conversationIdPattern).test(sample.url)
      ? undefined
      : addresses.conversationIdPattern,
    busySelectors: knowsBusy || busy.length === 0 ? undefined : [...busySelectors, ...busy],
    resendsHistory: (history === "certain" && !before.resendsHistory) || undefined,
  };
}

/**
 * With `script`, only what that script gets wrong is learned. Rejects with a NoticeError that names the step
 * that could not be learned.
 */
export async function learn(
  sample: Sample,
  withScript: WithScript,
  script: string | null = null,
): Promise<Draft> {
  const run = (text: string): Promise<SampleRun | null> =>
    withScript(text, (adapter) => runSample(adapter, sample)).catch(() => null);
  const observed = observe(sample);
  const { turn } = observed;
  const before = script === null ? null : await run(script);
  const answer = observed.answer ?? passageOf(turn, before?.answer ?? "")?.passage ?? likeliestAnswer(turn);
  const carries = (tried: SampleRun | null): boolean =>
    tried !== null && sendsRight(tried, observed) && readsRight(tried, answer);

  const draft: Draft = {
    host: new URL(sample.url).hostname,
    base: before && script,
    meta: learnMeta(observed, before?.meta),
    ways: { traffic: [], bubbles: [], composer: [] },
  };
  const runWith = (ways: Partial<Ways>): Promise<SampleRun | null> =>
    run(writeScript({ ...draft, ways: { ...draft.ways, ...ways } }));
  const fitsPlan = async (way: LearnedComposer): Promise<boolean> => {
    const tried = await runWith({ composer: [way] });
    return tried !== null && findsComposer(tried, observed);
  };

  draft.ways.bubbles = await waysOf(before !== null && findsBubbles(before, observed, answer), async () => {
    const bubbles = learnBubbles(turn, answer);
    const known = before?.meta.reasoningSelectors ?? [];
    return [{ ...bubbles, reasoningSelectors: distinct([...known, ...bubbles.reasoningSelectors]) }];
  });
  draft.ways.composer = await waysOf(before !== null && findsComposer(before, observed), async () =>
    composerWays(learnComposer(sample), before ? fitsPlan : undefined),
  );

  const traffic: Ways["traffic"] = [];
  for (const [index, alike] of trafficWays(observed, before?.meta).entries()) {
    for (const way of index === 0 && before ? [null, ...alike] : alike) {
      if (!carries(await runWith({ traffic: [way] }))) continue;
      traffic.push(way);
      break;
    }
  }
  if (traffic.length === 0) throw unlearned("learnNoAnswer");
  return { ...draft, ways: { ...draft.ways, traffic: distinct(traffic) } };
}
