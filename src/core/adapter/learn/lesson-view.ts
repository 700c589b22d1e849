import type { Notice } from "../../i18n/notice.ts";

/** How far the learning or repair of a site has come in one tab, as its page and the panel show it. */
export interface LessonView {
  stage: "record" | "prove" | "saved" | "failed";
  /** Differs for each stage, and for each proof. */
  id: string;
  /** What to do now, or how it ended. */
  text: Notice;
  /** What the user is asked to send. */
  message: string;
  /** The address of the frame that the chat seems to be in. */
  frame: string | null;
}

export function isUnderWay(lesson: Pick<LessonView, "stage"> | null | undefined): boolean {
  return lesson?.stage === "record" || lesson?.stage === "prove";
}
