import { lettersOf } from "../../lib/letters.ts";
import { carriesText, isStream } from "../evidence.ts";
import { splitText } from "../guest/records.ts";
import { rowsOf } from "../guest/rows.ts";
import { bodyOf, bytesOf, joinBodies, textOf } from "./bodies.ts";
import type { Exchange, Message } from "./format.ts";
import type { Recording } from "./recording.ts";

/** More than a name, which both the page and an account's details may show. */
const POLLED_LETTERS = 30;

interface Gathered {
  exchange: Exchange;
  watched: boolean;
}

/** A response's chunks become one body, so that no secret lies across two of them. */
function joined({ source, messages }: Exchange): Message[] {
  if (source === "websocket")
    return messages.map(({ at, from, ...body }) => ({ at, from, ...bodyOf(bytesOf(body)) }));
  return (["page", "site"] as const).flatMap((from) => {
    const parts = messages.filter((message) => message.from === from);
    const last = parts.at(-1);
    return last ? [{ at: last.at, from, ...joinBodies(parts) }] : [];
  });
}

function exchangesOf(events: Recording["events"]): Gathered[] {
  const byId = new Map<string, Gathered>();
  for (const [at, { event, watched }] of events.entries()) {
    if (event.type === "opened") continue;
    const { source, method, url, headers, body } = event.type === "request" ? event.request : event.response;
    // The monitor gives each outgoing frame an id of its own.
    const id = source === "websocket" ? url : event.id;
    const exchange: Exchange = byId.get(id)?.exchange ?? {
      ...{ source, method, url, requestHeaders: {} },
      ...{ status: 0, responseHeaders: {}, closing: null, messages: [] },
    };
    byId.set(id, { exchange, watched });
    if (event.type === "request") exchange.requestHeaders = headers;
    else Object.assign(exchange, { status: event.response.status, responseHeaders: headers });
    if (event.type === "closed") exchange.closing = event.closing;
    if (event.type !== "closed" || source !== "websocket")
      exchange.messages.push({ at, from: event.type === "request" ? "page" : "site", ...body });
  }
  return [...byId.values()].map(({ exchange, watched }) => ({
    exchange: { ...exchange, messages: joined(exchange) },
    watched,
  }));
}

/** Some sites send protobuf as base64, in JSON or in a form's field. */
function withBase64Decoded(body: string): string {
  const runs =
    body
      .replace(/%2B/gi, "+")
      .replace(/%2F/gi, "/")
      .match(/[\w+/-]{16,}/g) ?? [];
  const decoded = runs.map((run) => textOf({ base64: run.padEnd(Math.ceil(run.length / 4) * 4, "A") }));
  return [body, ...decoded].join(" ");
}

export function holds(
  { source, method, url, messages }: Exchange,
  from: Message["from"],
  text: string,
): boolean {
  const bodies = messages
    .filter((message) => message.from === from)
    .map(textOf)
    .map(withBase64Decoded);
  return bodies.some((body) => carriesText({ source, method, url, headers: {}, body: { text: body } }, text));
}

function streams({ source, closing, responseHeaders }: Exchange): boolean {
  const type = responseHeaders["content-type"] ?? "";
  return source === "websocket" || closing === null || isStream(type) || /connect|grpc|proto/.test(type);
}

/** The texts in a response that the page has drawn. `shown` is that page's letters. */
function shownTexts({ messages }: Exchange, shown: string): string[] {
  const bodies = messages.filter(({ from }) => from === "site").map(textOf);
  const rows = bodies.flatMap((body) => splitText("json", body, true).records.flatMap(rowsOf));
  return [...bodies, ...rows.flatMap(({ own }) => Object.values(own))]
    .map((value) => (typeof value === "string" ? lettersOf(value) : ""))
    .filter((letters) => letters !== "" && shown.includes(letters));
}

function endpointOf({ method, url }: Exchange): string {
  return `${method} ${url.replace(/[?#].*/s, "")}`;
}

/** A long poll brings the answer in pieces, too short to be known one by one, and its end mark in no text at all. */
function isPolled(polls: Exchange[], shown: string): boolean {
  const pieces = new Set(polls.flatMap((poll) => shownTexts(poll, shown)));
  return [...pieces].join("").length >= Math.min(POLLED_LETTERS, shown.length / 4) && pieces.size > 0;
}

/**
 * Splits a turn's traffic into what may belong to the chat and the rest, such as the account's details,
 * whose bodies are not kept. `shown` is the text that the page drew during the turn.
 */
export function gatherTraffic(
  { events, message }: Recording,
  shown: string,
): { chat: Exchange[]; other: Exchange[] } {
  const all = exchangesOf(events);
  const belongs = ({ exchange, watched }: Gathered): boolean =>
    watched ||
    streams(exchange) ||
    holds(exchange, "page", message) ||
    (shown.trim() !== "" && holds(exchange, "site", shown));
  const exchanges = all.map(({ exchange }) => exchange);
  const letters = lettersOf(shown);
  const polled = [...new Set(exchanges.map(endpointOf))].filter((endpoint) =>
    isPolled(
      exchanges.filter((exchange) => endpointOf(exchange) === endpoint),
      letters,
    ),
  );
  const chat = all
    .filter((each) => belongs(each) || polled.includes(endpointOf(each.exchange)))
    .map(({ exchange }) => exchange);
  return { chat, other: exchanges.filter((exchange) => !chat.includes(exchange)) };
}
