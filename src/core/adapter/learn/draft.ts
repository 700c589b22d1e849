// What has been learned of a site, as data. Only `script.ts` makes code of it.
import { type MessageKey, NoticeError, notice } from "../../i18n/notice.ts";
import type { AdapterMeta, AnswerPlace, InputPlan, MessagePlace, WatchRule } from "../contract.ts";
import type { Sample } from "../sample/format.ts";

/** In a repair, a place that is absent means that the script's own hook stays. */
export interface LearnedTraffic {
  watch: WatchRule[];
  message?: MessagePlace;
  answer?: AnswerPlace;
}

export interface LearnedBubbles {
  userSelectors: string[];
  assistantSelectors: string[];
  reasoningSelectors: string[];
}

export interface LearnedComposer {
  input: Pick<InputPlan, "selectors" | "kind">;
  /** Empty where no button could be told to be Send. */
  buttons: string[];
  key: NonNullable<Sample["sendKey"]>;
  /** The selectors go into the repaired script's own plan. */
  amends?: boolean;
}

/** The ways in which each part may work, the likeliest first. Null keeps that part of the repaired script. */
export interface Ways {
  traffic: (LearnedTraffic | null)[];
  bubbles: (LearnedBubbles | null)[];
  composer: (LearnedComposer | null)[];
}

export interface Draft {
  host: string;
  /** The script under repair, or null for a site that is learned from nothing. */
  base: string | null;
  meta: Pick<AdapterMeta, "conversationIdPattern" | "newChatPath" | "busySelectors" | "resendsHistory">;
  ways: Ways;
}

/** Ends learning, and names the step. */
export function unlearned(key: MessageKey, ...args: (string | number)[]): NoticeError {
  return new NoticeError(notice(key, ...args));
}

/** The draft without the way that has just failed. Null if that part has no other. */
export function withNextWay(draft: Draft, part: keyof Ways): Draft | null {
  const others = draft.ways[part].slice(1);
  return others.length > 0 ? { ...draft, ways: { ...draft.ways, [part]: others } } : null;
}
