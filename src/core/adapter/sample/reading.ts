import { type MessageKey, notice } from "../../i18n/notice.ts";
import { readAnswerCode } from "../../protocol/code.ts";
import type { Pause } from "../../turn/state.ts";
import { error, type Finding } from "../check/findings.ts";
import type { Ending } from "../evidence.ts";

/** A whole answer, or why there is none. Never a part of one. */
export type Reading = { answer: string; problem?: undefined } | { answer?: undefined; problem: Finding };

export function noAnswer(key: MessageKey, ...args: string[]): Reading {
  return { problem: error(notice(key, ...args)) };
}

const PAUSES: Partial<Record<Pause, MessageKey>> = {
  stopped: "repairEnded_stopped",
  "rate-limited": "repairEnded_limited",
  "two-candidates": "repairEnded_candidates",
};

export function readingOf(text: string, { ending, detail }: Ending): Reading {
  if (ending !== "finished") return noAnswer(PAUSES[ending] ?? "repairEnded_failed", detail);
  if (text.trim() === "") return noAnswer("repairNotUnderstood");
  return readAnswerCode(text).incomplete ? noAnswer("repairCutBlock") : { answer: text };
}

/** The first answer; failing that, the problem that says most. */
export function bestOf(readings: Reading[]): Reading {
  const isVague = ({ problem }: Reading): boolean => problem?.cause.key === "repairNotUnderstood";
  const best = readings.find(({ problem }) => !problem) ?? readings.find((reading) => !isVague(reading));
  return best ?? noAnswer("repairNotUnderstood");
}
