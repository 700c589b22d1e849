// Runs all four hooks on a sample. The network hooks need no DOM, so they can run in another context.
import { type Notice, notice } from "../../i18n/notice.ts";
import { readAnswerCode } from "../../protocol/code.ts";
import { writeResult } from "../../protocol/write.ts";
import { error, type Finding, failureOf, type Hook, warning } from "../check/findings.ts";
import { injectsThroughComposer, TRIAL_MESSAGE } from "../check/trial.ts";
import type { AdapterMeta } from "../contract.ts";
import { Inspector, type Page, type PageHooks } from "../snapshot/inspector.ts";
import type { Sample } from "./format.ts";
import { holds } from "./gather.ts";
import { describeExchanges, type Replay } from "./replay.ts";

export type Verdict = Finding | { severity: "ok"; cause: Notice; line?: undefined };

export interface SampleReport {
  verdicts: Record<Hook, Verdict>;
  answer?: string;
}

export interface SampleRunner extends PageHooks {
  meta: AdapterMeta;
  replay: Replay;
  /** Parses markup, running and loading nothing, and gives its `querySelectorAll`. */
  openHtml(html: string): (selector: string) => Iterable<Element>;
}

function ok(cause: Notice): Verdict {
  return { severity: "ok", cause };
}

function requestVerdict({ meta, replay: { sends, requestFailure } }: SampleRunner, sample: Sample): Verdict {
  const rewritten = sends.find((send) => send.rewritten);
  if (rewritten) return ok(notice("repairInjected", rewritten.url.replace(/[?#].*/s, "")));
  if (requestFailure) return requestFailure;
  // Without `watch`, a send is also known by the text that it carries.
  if (sends.length > 0 || !meta.watch)
    return (injectsThroughComposer(meta) ? ok : warning)(notice("repairViaComposer"));
  const carriers = sample.exchanges.filter((exchange) => holds(exchange, "page", sample.message));
  return error(
    carriers.length > 0 ? notice("repairNoSend", describeExchanges(carriers)) : notice("repairNoRequest"),
  );
}

function pageOf({ meta, openHtml }: SampleRunner, { url }: Sample, html: string): Page {
  const select = openHtml(`<!doctype html>${html || "<html></html>"}`);
  const queryAll = (selector: string): Element[] => {
    try {
      return [...select(selector)];
    } catch {
      return [];
    }
  };
  const reasoning = new Set(meta.reasoningSelectors?.flatMap(queryAll));
  return { url: () => url, queryAll, skip: (element) => reasoning.has(element) };
}

async function bubblesVerdict(runner: SampleRunner, sample: Sample): Promise<Verdict> {
  const page = pageOf(runner, sample, sample.bubblesHtml);
  const inspector = new Inspector(runner, page);
  const previews = {
    requestMessagePreview: sample.message,
    responseContentPreview: runner.replay.reading.answer ?? "",
  };
  const { result } = await inspector.decorate([], previews);
  if (!result) return error(notice("repairNoBubbles"));
  const [users = [], assistants = []] = [result.userSelectors, result.assistantSelectors].map((selectors) => [
    ...new Set(selectors.flatMap(page.queryAll)),
  ]);
  const lacking = assistants.length === 0 ? "assistantSelectors" : users.length === 0 && "userSelectors";
  if (lacking) return error(notice("repairBubblesMissing", lacking, result[lacking].join(", ")));
  const cards = (await inspector.decorate([...users, ...assistants], previews)).result?.bubbles ?? [];
  return ok(notice("repairBubblesFound", users.length, assistants.length, cards.length));
}

async function composerVerdict(runner: SampleRunner, sample: Sample): Promise<Verdict> {
  const page = pageOf(runner, sample, sample.composerHtml);
  const { plan } = await new Inspector(runner, page).plan(writeResult(TRIAL_MESSAGE));
  const matching = (selectors: string[]): string | undefined =>
    selectors.find((one) => page.queryAll(one).length > 0);
  const input = plan && matching(plan.input.selectors);
  if (!input) return error(notice("repairComposerMissing"));
  const { mode, selectors, key } = plan.send;
  const means = { click: matching(selectors), enter: key, none: mode }[mode];
  return means
    ? ok(notice("repairComposerFound", input, means))
    : error(notice("repairButtonMissing", selectors.join(", ")));
}

export async function judgeSample(runner: SampleRunner, sample: Sample): Promise<SampleReport> {
  const { answer, problem } = runner.replay.reading;
  const verdicts = {
    transformRequest: requestVerdict(runner, sample),
    extractResponse:
      problem ?? ok(notice("repairAnswerRead", answer.length, readAnswerCode(answer).blocks.length)),
    decorateBubbles: await bubblesVerdict(runner, sample).catch(failureOf),
    continueConversation: await composerVerdict(runner, sample).catch(failureOf),
  };
  return { verdicts, answer };
}
