import type { AnswerPlace, WatchRule } from "../../contract.ts";
import { isStream } from "../../evidence.ts";
import { PAGE_TURN_RULE } from "../../page-turn.ts";
import type { Exchange, Sample } from "../../sample/format.ts";
import { addressPattern, sendPattern } from "../addresses.ts";
import type { LearnedTraffic } from "../draft.ts";
import type { FoundAnswer } from "./answer.ts";
import { answerIdOf, endMarkOf, tiesOf } from "./ending.ts";
import { type Carrier, withoutLookAlikes } from "./message.ts";

export const THROUGH_THE_PAGE: Required<LearnedTraffic> = {
  watch: [PAGE_TURN_RULE],
  message: { format: "text", readOnly: true },
  answer: { format: "text", path: "data", join: "append" },
};

/** socket.io starts with long polls and moves to a socket when it can, so either may carry a later turn. */
function bothTransports({ url }: Exchange): WatchRule[] | null {
  if (!new URL(url).searchParams.has("EIO")) return null;
  const ways = [
    ["WS", "send"],
    ["WS", "channel"],
    ["POST", "send"],
    ["GET", "channel"],
  ] as const;
  return ways.map(([method, role]) => ({ url: addressPattern(url), method, role }));
}

export function sendRules({ exchange }: Carrier): WatchRule[] {
  return (
    bothTransports(exchange) ?? [{ url: sendPattern(exchange.url), method: exchange.method, role: "send" }]
  );
}

/** One request for each answer, as opposed to a channel that stays open or is asked again and again. */
function isOneResponse({ source: { exchanges, format }, pieces }: FoundAnswer, hasEnd: boolean): boolean {
  const [only, ...more] = exchanges;
  if (!only || more.length > 0 || only.source === "websocket" || only.closing === null) return false;
  const needsItsEnd = format === "text" || (!hasEnd && pieces.length > 1);
  return (
    needsItsEnd || (only.source !== "eventsource" && isStream(only.responseHeaders["content-type"] ?? ""))
  );
}

/** Null where the answer comes in pieces on a channel, and nothing there tells when it is whole. */
export function learnTraffic(found: FoundAnswer, sample: Sample): Required<LearnedTraffic> | null {
  const { send, exchanges, isOwn, format } = found.source;
  const end = endMarkOf(found);
  const onChannel = !isOwn && !isOneResponse(found, end !== undefined);
  if (
    onChannel &&
    !end &&
    (found.pieces.length > 1 ||
      (found.place.join === "append" && /delta|token|chunk/i.test(found.place.path)))
  )
    return null;
  const answer: AnswerPlace = {
    ...found.place,
    end,
    onChannel: onChannel || undefined,
    id: answerIdOf(found),
    sameAsRequest: onChannel ? tiesOf(found) : undefined,
  };
  const role = onChannel ? "channel" : "answer";
  const answerRules = (isOwn ? [] : exchanges.slice(0, 1)).flatMap(
    (exchange) =>
      bothTransports(exchange)?.filter((rule) => rule.role === "channel") ??
      ({ url: addressPattern(exchange.url), method: exchange.method, role } as const),
  );
  const asBytes = (rule: WatchRule): WatchRule => (format === "frames" ? { ...rule, bytes: true } : rule);
  const watch = isOwn ? sendRules(send).map(asBytes) : [...sendRules(send), ...answerRules.map(asBytes)];
  const isUnread = format === "frames" && isOwn;
  return {
    watch: distinct(watch),
    message: isUnread ? { format: "opaque", readOnly: true } : withoutLookAlikes(send, sample),
    answer,
  };
}

export function distinct<Value>(values: Value[]): Value[] {
  return [...new Map(values.map((value) => [JSON.stringify(value), value])).values()];
}
