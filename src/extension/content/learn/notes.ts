// What the pill says about the adapter, and what the user can do about it.

import { isUnderWay } from "../../../core/adapter/learn/lesson-view.ts";
import { type MessageKey, type Notice, notice } from "../../../core/i18n/notice.ts";
import { tell } from "../background.ts";
import type { SelfCheck } from "../self-check.ts";

interface Offer {
  testId: string;
  label: MessageKey;
  isMain?: boolean;
  take(): void;
}

export interface AdapterNote {
  testId: string;
  text: Notice;
  isWarning: boolean;
  offers: Offer[];
}

function openFrame(address: string): Offer {
  const take = (): void => void open(address, "_blank", "noopener");
  return { testId: "open-frame", label: "learnOpenFrame", isMain: true, take };
}

export function adapterNoteOf(check: SelfCheck): AdapterNote | null {
  const { lesson, frame } = check;
  const failure = check.firstFailure();
  if (lesson && !(failure && lesson.stage === "saved")) {
    const label = isUnderWay(lesson) ? "pageCancel" : "pageDismiss";
    const end: Offer = { testId: "lesson-end", label, take: () => tell("endLesson", null) };
    const isWarning = lesson.stage === "failed" || lesson.frame !== null;
    const offers = lesson.frame ? [openFrame(lesson.frame), end] : [end];
    return { testId: `lesson-${lesson.stage}`, text: lesson.text, isWarning, offers };
  }
  const dismiss: Offer = {
    testId: "dismiss",
    label: "pageDismiss",
    take: () => check.dismiss(failure?.step ?? "frame"),
  };
  if (failure) {
    const repair: Offer = {
      testId: "repair",
      label: "learnRepair",
      isMain: true,
      take: () => tell("repair", null),
    };
    return { testId: "self-check", text: failure.cause, isWarning: true, offers: [repair, dismiss] };
  }
  return frame
    ? { testId: "frame", text: notice("learnInFrame"), isWarning: true, offers: [openFrame(frame), dismiss] }
    : null;
}
