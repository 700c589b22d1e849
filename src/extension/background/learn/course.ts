// A lesson's course: record → prove → saved or failed. A proof that fails goes on with the next way, if there is one.
import { browser } from "wxt/browser";
import { type Draft, withNextWay } from "../../../core/adapter/learn/draft.ts";
import type { LessonView } from "../../../core/adapter/learn/lesson-view.ts";
import {
  proofBlock,
  proofValue,
  resultLeftWhole,
  withHistorySettled,
} from "../../../core/adapter/learn/proof.ts";
import { keepsAll, writeScript } from "../../../core/adapter/learn/script.ts";
import { readsPage } from "../../../core/adapter/page-turn.ts";
import type { Recording } from "../../../core/adapter/sample/recording.ts";
import { makeSample } from "../../../core/adapter/sample/write.ts";
import { resolveLanguage, translate } from "../../../core/i18n/catalogues.ts";
import { type Notice, notice, noticeOf } from "../../../core/i18n/notice.ts";
import { applyEdit } from "../../../core/settings/edits.ts";
import { siteOf } from "../../../core/settings/selection.ts";
import type { Proof, ProofFailure, ProofOutcome } from "../../messages/learn.ts";
import { bundledFor, scriptFor } from "../adapters.ts";
import { registerScripts } from "../registration.ts";
import type { Services } from "../services.ts";
import type { Tab } from "../tab.ts";
import { announce, orderTab } from "../tab-orders.ts";
import type { Lesson } from "./lessons.ts";

/** Each costs the user up to two messages. */
const MOST_PROOFS = 3;

/** Stands in while the first turn of a new site is recorded, so that the page has a pill to speak through. */
const NO_ADAPTER = `const nothing = () => null;
return {
  meta: { contractVersion: 2, adapterName: "None", watch: [] },
  transformRequest: nothing, extractResponse: nothing, decorateBubbles: nothing, continueConversation: nothing,
};`;

function inUsersLanguage({ settings }: Services, text: Notice): string {
  return translate(text, resolveLanguage(settings.current().language, browser.i18n.getUILanguage()));
}

async function show({ lessons }: Services, lesson: Lesson): Promise<void> {
  await lessons.put(lesson);
  announce("tabs");
  void orderTab(lesson.tab.id, "refresh");
}

function atStage(lesson: Lesson, stage: LessonView["stage"], text: Notice): Lesson {
  return { ...lesson, view: { ...lesson.view, stage, text, id: crypto.randomUUID(), frame: null } };
}

function proving(lesson: Lesson, draft: Draft, message: string): Lesson {
  const text = notice(lesson.proofs === 0 ? "learnProving" : "learnProvingAgain");
  const script = writeScript(draft);
  return {
    ...atStage(lesson, "prove", text),
    script,
    learned: { draft, message },
    proofValue: undefined,
    proofs: lesson.proofs + 1,
  };
}

export async function beginLesson(services: Services, tab: Tab, wantsRepair: boolean): Promise<void> {
  const { lessons, settings, adapters } = services;
  const own = wantsRepair ? scriptFor(settings.current(), tab.host) : null;
  const meta = own === null ? null : await adapters.metaFor(tab, own).catch(() => null);
  const message = inUsersLanguage(services, notice("learnMessage"));
  const view = {
    stage: "record",
    id: crypto.randomUUID(),
    text: notice("learnRecording"),
    message,
    frame: null,
  } as const;
  const lesson = { tab, view, isRepair: meta !== null, script: (meta && own) ?? NO_ADAPTER, proofs: 0 };
  // A stream that opened with the page can be followed only from there.
  const hasStream = meta?.watch?.some(({ role, method }) => role === "channel" && method !== "WS");
  if (meta && !hasStream && (await orderTab(tab.id, "report"))) return show(services, lesson);
  await lessons.put(lesson);
  await registerScripts(settings.current());
  await browser.tabs.reload(tab.id);
  announce("tabs");
}

export async function endLesson({ lessons, settings }: Services, tabId: number): Promise<void> {
  if (!(await lessons.forget(tabId))) return;
  announce("tabs");
  void orderTab(tabId, "refresh");
  await registerScripts(settings.current());
}

export async function noteFrame(services: Services, tab: Tab, frame: string): Promise<void> {
  const lesson = services.lessons.of(tab);
  if (lesson?.view.stage === "record" && lesson.view.frame !== frame)
    await show(services, { ...lesson, view: { ...lesson.view, frame, text: notice("learnInFrame") } });
}

export async function learnFrom(services: Services, tab: Tab, recording: Recording): Promise<null> {
  const { lessons, adapters } = services;
  const lesson = lessons.of(tab);
  if (lesson?.view.stage !== "record") return null;
  // It brings an HTML parser along, which most starts of the background have no use for.
  const { learn } = await import("../../../core/adapter/learn/learn.ts");
  const next = await (async (): Promise<Lesson> => {
    const sample = makeSample(recording, new Date());
    const draft = await learn(
      sample,
      (script, use) => adapters.withScript(script, use),
      lesson.isRepair ? lesson.script : null,
    );
    return proving(lesson, draft, sample.message);
  })().catch((error: unknown) => atStage(lesson, "failed", noticeOf(error)));
  if (lessons.of(tab)?.view.id === lesson.view.id) await show(services, next);
  return null;
}

export async function beginProof(services: Services, tab: Tab): Promise<Proof | null> {
  const lesson = services.lessons.of(tab);
  if (lesson?.view.stage !== "prove" || lesson.proofValue) return null;
  const value = proofValue(crypto.randomUUID().slice(0, 8));
  await services.lessons.put({ ...lesson, proofValue: value });
  return {
    value,
    message: `${inUsersLanguage(services, notice("learnProofMessage"))}\n\n${proofBlock(value)}`,
  };
}

function nextDraft(draft: Draft, failure: ProofFailure): Draft | null {
  if (failure === "limited" || failure === "interrupted") return null;
  if (failure === "bubbles") return withNextWay(draft, "bubbles");
  if (failure === "composer" || failure === "send") return withNextWay(draft, "composer");
  if (failure === "busy")
    return draft.meta.busySelectors?.length === 0
      ? null
      : { ...draft, meta: { ...draft.meta, busySelectors: [] } };
  // A site that signs its requests may refuse a changed one in words that look like an answer.
  const rewrites = draft.ways.traffic[0]?.message && !draft.ways.traffic[0].message.readOnly;
  return failure === "model" && !rewrites ? null : withNextWay(draft, "traffic");
}

async function save(
  { settings }: Services,
  { tab: { host }, isRepair }: Lesson,
  draft: Draft,
): Promise<void> {
  await settings.update((current) => {
    const site = siteOf(current, host);
    const bundled = bundledFor(host);
    const copy =
      site.script === null && bundled
        ? { id: bundled.id, version: bundled.meta.adapterVersion ?? "" }
        : site.copiedFrom;
    const beforeLearning = site.script === null && !bundled ? null : { script: site.script };
    const change = { script: writeScript(draft), copiedFrom: isRepair ? copy : null, beforeLearning };
    return applyEdit(current, { type: "site", host, change });
  });
}

export async function endProof(services: Services, tab: Tab, outcome: ProofOutcome): Promise<void> {
  const lesson = services.lessons.of(tab);
  if (lesson?.view.stage !== "prove" || !lesson.learned) return;
  const { draft: tried, message } = lesson.learned;
  const isWhole = resultLeftWhole(tried, lesson.proofValue ?? "", outcome.requests);
  if (!outcome.failure && !isWhole)
    return show(services, atStage(lesson, "failed", notice("learnFailed_changed")));
  if (outcome.failure) {
    const next = lesson.proofs < MOST_PROOFS ? nextDraft(tried, outcome.failure) : null;
    return show(
      services,
      next
        ? proving(lesson, next, message)
        : atStage(lesson, "failed", notice(`learnFailed_${outcome.failure}`)),
    );
  }

  const draft = withHistorySettled(tried, message, outcome.requests);
  if (keepsAll(draft)) return show(services, atStage(lesson, "saved", notice("learnNothingBroken")));
  await save(services, lesson, draft);
  const key = readsPage(draft.ways.traffic[0] ?? {})
    ? "learnSavedThroughPage"
    : lesson.isRepair
      ? "learnRepaired"
      : "learnSaved";
  await show(services, atStage(lesson, "saved", notice(key)));
}
