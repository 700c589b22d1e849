// Runs all four hooks on a sample.
import { type Notice, notice } from "../../i18n/notice.ts";
import { readAnswerCode } from "../../protocol/code.ts";
import { writeResult } from "../../protocol/write.ts";
import { error, type Finding, failureOf, type Hook, warning } from "../check/findings.ts";
import { injectsThroughComposer, TRIAL_MESSAGE } from "../check/trial.ts";
import type { AdapterMeta, BubblesResult, DomPlan } from "../contract.ts";
import { PAGE_TURN_URL, readsPage } from "../page-turn.ts";
import { Inspector, type Page } from "../snapshot/inspector.ts";
import { readDrawnAnswer } from "../snapshot/markdown.ts";
import { outermost } from "../snapshot/take.ts";
import type { LoadedAdapter } from "../wire.ts";
import { textOf } from "./bodies.ts";
import type { Exchange, Sample } from "./format.ts";
import { holds } from "./gather.ts";
import { resendsHistory } from "./history.ts";
import { openMarkup } from "./markup.ts";
import { describeExchanges, type Replay, replayTraffic } from "./replay.ts";

export type Verdict = Finding | { severity: "ok"; cause: Notice; line?: undefined };

export interface SampleReport {
  verdicts: Record<Hook, Verdict>;
  answer?: string;
}

/** With what the hooks gave, for a closer look than the verdicts take. */
export interface SampleRun extends SampleReport {
  meta: AdapterMeta;
  replay: Replay;
  bubbles: BubblesResult | null;
  plan: DomPlan | null;
}

function ok(cause: Notice): Verdict {
  return { severity: "ok", cause };
}

function requestVerdict(meta: AdapterMeta, { sends, requestFailure }: Replay, sample: Sample): Verdict {
  const rewritten = sends.find(({ rewrite }) => rewrite)?.exchange;
  if (rewritten) {
    const body = textOf(rewritten.messages.find(({ from }) => from === "page") ?? {});
    const history = meta.resendsHistory === undefined && resendsHistory(body);
    if (history === "certain") return error(notice("repairResendsHistory"));
    if (history === "likely") return warning(notice("repairMayResendHistory"));
    return ok(notice("repairInjected", rewritten.url.replace(/[?#].*/s, "")));
  }
  if (requestFailure) return requestFailure;
  // Without `watch`, a send is also known by the text that it carries.
  if (sends.length > 0 || !meta.watch)
    return (injectsThroughComposer(meta) ? ok : warning)(notice("repairViaComposer"));
  const carriers = sample.exchanges.filter((exchange) => holds(exchange, "page", sample.message));
  return error(
    carriers.length > 0 ? notice("repairNoSend", describeExchanges(carriers)) : notice("repairNoRequest"),
  );
}

function pageOf(meta: AdapterMeta, { url }: Sample, html: string): Page {
  const { queryAll } = openMarkup(html);
  const reasoning = new Set(meta.reasoningSelectors?.flatMap(queryAll));
  return { url: () => url, queryAll, skip: (element) => reasoning.has(element) };
}

/** The turn as the live page reports it to a script that reads answers from the page. */
function pageTurn(page: Page, { message }: Sample, bubbles: BubblesResult | null): Exchange {
  const bubble = outermost(bubbles?.assistantSelectors.flatMap(page.queryAll) ?? []).at(-1);
  return {
    ...{ source: "fetch", method: "POST", url: PAGE_TURN_URL, requestHeaders: {} },
    ...{ status: 200, responseHeaders: {}, closing: "complete" },
    messages: [
      { at: 0, from: "page", text: message },
      { at: 1, from: "site", text: (bubble && readDrawnAnswer(bubble, page.skip)) ?? "" },
    ],
  };
}

async function judgeBubbles(
  adapter: LoadedAdapter,
  page: Page,
  { message }: Sample,
): Promise<[Verdict, BubblesResult | null]> {
  const inspector = new Inspector(adapter, page);
  const previews = { requestMessagePreview: message, responseContentPreview: "" };
  const { result } = await inspector.decorate([], previews);
  if (!result) return [error(notice("repairNoBubbles")), null];
  const [users = [], assistants = []] = [result.userSelectors, result.assistantSelectors].map((selectors) => [
    ...new Set(selectors.flatMap(page.queryAll)),
  ]);
  const lacking = assistants.length === 0 ? "assistantSelectors" : users.length === 0 && "userSelectors";
  if (lacking) return [error(notice("repairBubblesMissing", lacking, result[lacking].join(", "))), result];
  const cards = (await inspector.decorate([...users, ...assistants], previews)).result?.bubbles ?? [];
  return [ok(notice("repairBubblesFound", users.length, assistants.length, cards.length)), result];
}

async function judgeComposer(adapter: LoadedAdapter, page: Page): Promise<[Verdict, DomPlan | null]> {
  const { plan } = await new Inspector(adapter, page).plan(writeResult(TRIAL_MESSAGE));
  const matching = (selectors: string[]): string | undefined =>
    selectors.find((one) => page.queryAll(one).length > 0);
  const input = plan && matching(plan.input.selectors);
  if (!input) return [error(notice("repairComposerMissing")), null];
  const { mode, selectors, key } = plan.send;
  const means = { click: matching(selectors), enter: key, none: mode }[mode];
  const missing = error(notice("repairButtonMissing", selectors.join(", ")));
  return [means ? ok(notice("repairComposerFound", input, means)) : missing, plan];
}

export async function runSample(adapter: LoadedAdapter, sample: Sample): Promise<SampleRun> {
  const meta = await adapter.meta();
  const failed = (thrown: unknown): [Verdict, null] => [failureOf(thrown), null];
  const page = pageOf(meta, sample, sample.bubblesHtml);
  const composerPage = pageOf(meta, sample, sample.composerHtml);
  const [decorateBubbles, bubbles] = await judgeBubbles(adapter, page, sample).catch(failed);
  const [continueConversation, plan] = await judgeComposer(adapter, composerPage).catch(failed);
  const exchanges = readsPage(meta) ? [pageTurn(page, sample, bubbles)] : sample.exchanges;
  const replay = await replayTraffic(adapter, exchanges, sample.state);
  const { answer, problem } = replay.reading;
  const verdicts = {
    transformRequest: requestVerdict(meta, replay, sample),
    extractResponse:
      problem ?? ok(notice("repairAnswerRead", answer.length, readAnswerCode(answer).blocks.length)),
    decorateBubbles,
    continueConversation,
  };
  return { verdicts, answer, meta, replay, bubbles, plan };
}
