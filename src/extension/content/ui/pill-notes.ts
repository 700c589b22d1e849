import { Info, TriangleAlert } from "lucide";
import type { Notice } from "../../../core/i18n/notice.ts";
import { type Result, ridesAlong } from "../../../core/turn/state.ts";
import { button, type Child, h, icon } from "../../widgets/element.ts";
import { say, t } from "../../widgets/strings.ts";
import { type AdapterNote, adapterNoteOf } from "../learn/notes.ts";
import type { Loop } from "../loop.ts";
import type { SelfCheck } from "../self-check.ts";
import { copyButton } from "./copy.ts";
import { HOLD_REASONS, PAUSE_REASONS } from "./reasons.ts";

/** Something that the pill has to tell. `key` changes when its text or buttons would. */
export interface Note {
  key: string;
  build(): HTMLElement;
}

function note(testId: string, text: string, warning: boolean, actions: () => Child[]): Note {
  const build = (): HTMLElement =>
    h(
      "div",
      { class: "note-box", "data-testid": testId },
      icon(warning ? TriangleAlert : Info, warning ? "approval" : ""),
      h("div", {}, h("p", {}, text), h("div", { class: "actions" }, ...actions())),
    );
  return { key: `${testId} ${text}`, build };
}

function dismissButton(dismiss: () => void): Child[] {
  return [button("dismiss", t("pageDismiss"), dismiss, "quiet")];
}

function heldNote(loop: Loop, result: Result): Note[] {
  const { id: resultId, hold, conversation, text } = result;
  if (hold === null) return [];
  const here = conversation === loop.state.conversation;
  const asks = hold === "step-limit" || hold === "same-failure";
  const whereabouts = here ? null : loop.whereabouts(conversation);
  const unplaced = whereabouts === "unseen" && hold === "reloaded";
  const reason = t(
    here ? HOLD_REASONS[hold] : unplaced ? "pageHoldUnplaced" : "pageHoldElsewhere",
    loop.state.steps,
  );
  const send = (): void => loop.dispatch({ type: "send-requested", resultId, here: !here });
  const rides = here && !asks && ridesAlong(result) ? ` ${t("pageHoldRides")}` : "";
  const built = note("held", reason + rides, hold !== "review" && hold !== "correction" && here, () => [
    here || unplaced
      ? button(
          "send-result",
          t(asks ? "pageContinue" : hold === "correction" ? "pageSendCorrection" : "pageSendResult"),
          send,
          "primary",
        )
      : whereabouts !== "addressed" && button("send-here", t("pageSendHere"), send, "quiet"),
    copyButton(() => text),
    button("discard", t("pageDiscard"), () => loop.dispatch({ type: "discarded", resultId }), "quiet"),
  ]);
  return [{ ...built, key: `${built.key} ${resultId} ${whereabouts}` }];
}

export function problemNote(problem: Notice, dismiss: () => void): Note {
  return note("problem", say(problem), true, () => dismissButton(dismiss));
}

function adapterNote({ testId, text, isWarning, offers }: AdapterNote): Note {
  return note(testId, say(text), isWarning, () =>
    offers.map((offer) =>
      button(offer.testId, t(offer.label), offer.take, offer.isMain ? "primary" : "quiet"),
    ),
  );
}

/** Why the loop is not moving, and what the user can do about it. */
export function loopNotes(loop: Loop, check: SelfCheck): Note[] {
  const { pause, results } = loop.state;
  const aboutAdapter = adapterNoteOf(check);
  const notes = results.flatMap((result) => heldNote(loop, result));
  // The self-check says more about an unreadable answer than the pause does.
  if (pause && pause.reason !== "unreadable") {
    const text = [t(PAUSE_REASONS[pause.reason]), pause.detail && `(${pause.detail.slice(0, 300)})`].join(
      " ",
    );
    notes.unshift(note("pause", text, true, () => dismissButton(() => loop.dispatch({ type: "dismissed" }))));
  }
  const { warning, slip } = loop;
  if (slip)
    notes.unshift(note("slip", t(PAUSE_REASONS[slip]), true, () => dismissButton(() => loop.dismissSlip())));
  if (warning) notes.unshift(note("warning", say(warning), true, () => dismissButton(() => loop.warn(null))));
  if (aboutAdapter) notes.unshift(adapterNote(aboutAdapter));
  return notes;
}
