import { carriesText, isStream } from "../evidence.ts";
import { bodyOf, bytesOf, joinBodies, textOf } from "./bodies.ts";
import type { Exchange, Message } from "./format.ts";
import type { Recording } from "./recording.ts";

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
  const chat = all.filter(belongs).map(({ exchange }) => exchange);
  return { chat, other: all.map(({ exchange }) => exchange).filter((exchange) => !chat.includes(exchange)) };
}
