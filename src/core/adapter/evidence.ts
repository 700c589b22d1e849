// What can be told about traffic without the adapter's help.

import type { Pause } from "../turn/state.ts";
import type { Closing } from "./monitored.ts";
import type { Answer, WireRequest, WireResponse } from "./wire.ts";

export interface Ending {
  ending: "finished" | Pause;
  detail: string;
}

/** Whether a request holds the text that was in the composer, in any common encoding. */
export function carriesText({ url, body }: WireRequest, text: string): boolean {
  // Letters and digits alone, since each format escapes the other characters in its own way.
  const words = text.match(/[\p{L}\p{N}]+/gu) ?? [text.trim()];
  const word = words
    .reduce((longest, next) => (next.length > longest.length ? next : longest))
    .toWellFormed();
  const escaped = word.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const haystack = `${new URL(url).search} ${body.text}`;
  return [word, encodeURIComponent(word), escaped].some((form) => haystack.includes(form));
}

export function isStream(contentType: string): boolean {
  return /event-stream|ndjson|jsonl/i.test(contentType);
}

export function hasEndMark({ body }: WireResponse): boolean {
  return body.text.trimEnd().endsWith("[DONE]");
}

/** An ending that the adapter need not be asked about. */
export function refusalOf({ status }: WireResponse, closing: Closing): Ending | null {
  if (status === 429) return { ending: "rate-limited", detail: "HTTP 429" };
  if (status >= 400) return { ending: "failed", detail: `HTTP ${status}` };
  if (status === 0) return { ending: closing === "broken" ? "failed" : "stopped", detail: "" };
  return null;
}

/** How a response ended, by the adapter's word if it gave one, else by how its stream closed. */
export function endingOf(
  answer: Answer | undefined,
  response: WireResponse,
  closing: Closing,
  userJustActed: boolean,
): Ending | null {
  if (answer?.ending && answer.ending !== "pending") return { ending: answer.ending, detail: answer.detail };
  const whole = answer?.ending === null && hasEndMark(response);
  const stopped = closing === "cut" || (closing === "dropped" && userJustActed);
  if (!whole && stopped) return { ending: "stopped", detail: "" };
  if (!whole && closing === "broken") return { ending: "failed", detail: "" };
  return answer?.ending === null ? { ending: "finished", detail: "" } : null;
}
