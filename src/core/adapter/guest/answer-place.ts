// Reads an answer from the place that a script names. Learning tries its guesses with the same code.
import { lettersOf } from "../../lib/letters.ts";
import { withoutReasoning } from "../../protocol/code.ts";
import { findMarkers } from "../../protocol/markers.ts";
import type { AnswerPlace, ResponseContext, ResponseResult } from "../contract.ts";
import { buildAnswer } from "./answers.ts";
import { type Split, splitFrames, splitText } from "./records.ts";
import { hasAll, hasAny, isReasoning, type Row, rowsOf, textAt, type Values } from "./rows.ts";

const ECHO_LETTERS = 200;
const KEPT_RESTS = 4;
const ERROR_PATHS = ["data/error", "data/error/message", "data/errorText"];

/** The answer to the latest send, as far as it has come. A script's state keeps it as `awaited`. */
export interface AwaitedAnswer {
  /** Enough of the user's message to know its echo. */
  sent: { tail: string; length: number };
  request: Values;
  echoed: boolean;
  text: string;
  ended: boolean;
  id?: string;
  error?: string;
}

export function awaitAnswer(message: string, request: Values): AwaitedAnswer {
  const letters = lettersOf(message) || message;
  const short = Object.entries(request).filter(([, value]) => String(value).length <= 100);
  const sent = { tail: letters.slice(-ECHO_LETTERS), length: letters.length };
  return { sent, request: Object.fromEntries(short), echoed: false, text: "", ended: false };
}

export function isEcho({ sent }: AwaitedAnswer, text: string): boolean {
  const letters = lettersOf(text) || text;
  if (!letters.endsWith(sent.tail)) return false;
  return letters.length === sent.length || findMarkers(text).some(({ kind }) => kind !== "codeMode");
}

function isForeign({ request }: AwaitedAnswer, { all }: Row, { sameAsRequest = {} }: AnswerPlace): boolean {
  return Object.entries(sameAsRequest).some(
    ([path, sentPath]) => path in all && sentPath in request && all[path] !== request[sentPath],
  );
}

export function isAnswerRow(row: Row, { where, unless }: AnswerPlace): boolean {
  return hasAll(row, where) && !hasAny(row, unless) && !isReasoning(row);
}

function errorIn({ own }: Row): string | undefined {
  const words = ERROR_PATHS.map((path) => own[path]).find((value) => value && typeof value === "string");
  const isNamed = own.event === "error" || own["data/type"] === "error";
  return words || isNamed ? String(words ?? own["data/message"] ?? own.data ?? "error") : undefined;
}

/** Takes in the rows of one record. */
export function follow(answer: AwaitedAnswer, rows: Row[], place: AnswerPlace): void {
  let ends = false;
  for (const row of rows) {
    if (isForeign(answer, row, place)) continue;
    answer.error ??= errorIn(row);
    const text = textAt(row, place.path);
    const wanted = text !== undefined && isAnswerRow(row, place);
    // A model may answer "Hi" with "Hi", right after the echo.
    const mayEcho = place.afterEcho && !(wanted && answer.echoed && answer.text === "");
    if (text !== undefined && mayEcho && isEcho(answer, text)) {
      Object.assign(answer, { echoed: true, text: "", ended: false });
      ends = false;
      continue;
    }
    if (place.afterEcho && !answer.echoed) continue;
    ends ||= place.end !== undefined && hasAll(row, place.end);
    if (!wanted || place.end?.[place.path] === text) continue;
    const gap = place.join === "paragraphs" && answer.text !== "" ? "\n\n" : "";
    answer.text = place.join === "replace" ? text : answer.text + gap + text;
    answer.ended = false;
    if (place.id && place.id in row.all) answer.id = String(row.all[place.id]);
  }
  answer.ended ||= ends && answer.text !== "";
}

export function wholeText({ text }: AwaitedAnswer): string {
  return withoutReasoning(text).replace(/^\0/, "");
}

/** A channel's chunk may end anywhere, so the start of a record waits in the state. */
function split(ctx: ResponseContext, { format }: AnswerPlace): Split {
  const { channelId, state, source } = ctx;
  if (format === "frames") return splitFrames(ctx);
  if (channelId === undefined) return splitText(format, ctx.responseText, true);
  const rests = (state.unfinishedRecords ?? []) as [channelId: string, rest: string][];
  const before = rests.find(([id]) => id === channelId)?.[1] ?? "";
  const found = splitText(format, before + (ctx.chunkText ?? ""), source === "websocket");
  const own = found.rest && source !== "websocket" ? [[channelId, found.rest]] : [];
  state.unfinishedRecords = [...rests.filter(([id]) => id !== channelId), ...own].slice(-KEPT_RESTS);
  return found;
}

function resultOf(answer: AwaitedAnswer, finished: boolean): ResponseResult | null {
  const { id, error } = answer;
  return buildAnswer({ text: wholeText(answer), ending: finished ? "finished" : "stopped", id, error });
}

function readChunk(ctx: ResponseContext, place: AnswerPlace): ResponseResult | null {
  const { records, broken } = split(ctx, place);
  const answer = ctx.state.awaited as AwaitedAnswer | undefined;
  if (!answer) return null;
  const before = answer.text;
  if (broken) answer.error = "a part of the answer was damaged";
  for (const record of records) if (!answer.ended) follow(answer, rowsOf(record), place);
  const finished = place.end ? answer.ended : answer.text !== "";
  if (!finished && !answer.error)
    return answer.text === before ? null : buildAnswer({ text: "", ending: "pending" });
  // Whatever the channel carries until the next send is history, or belongs to another window.
  ctx.state.awaited = undefined;
  return resultOf(answer, finished);
}

export function readAnswer(ctx: ResponseContext, place: AnswerPlace): ResponseResult | null {
  if (ctx.channelId !== undefined) return place.onChannel ? readChunk(ctx, place) : null;
  const awaited = ctx.state.awaited as AwaitedAnswer | undefined;
  if (place.onChannel) return awaited ? buildAnswer({ text: "", ending: "pending" }) : null;

  const { records, broken } = split(ctx, place);
  const answer = { ...(awaited ?? awaitAnswer("", {})) };
  for (const record of records) follow(answer, rowsOf(record), place);
  // Plain text may look like anything, also like a broken record.
  if ((broken && place.path !== "data") || (answer.text === "" && !answer.error)) return null;
  const result = resultOf(answer, !place.end || answer.ended);
  // Without an end mark, only the way in which the response closed can tell.
  return result && !place.end && !answer.error ? { ...result, ending: undefined } : result;
}
