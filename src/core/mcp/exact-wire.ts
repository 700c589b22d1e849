import type { FetchLike } from "@modelcontextprotocol/client";
import { markLongIntegers, unmarkLongIntegers } from "./exact-json.ts";

/** Elsewhere in the protocol the SDK insists on numbers, as for a size or a form's maximum. */
const PAYLOAD_KEY = /"(?:arguments|structuredContent)"\s*:/;

/** For one JSON-RPC message on its way in: marks the long integers of a call or a result. */
export function markPayload(json: string): string {
  const start = json.search(PAYLOAD_KEY);
  return start < 0 ? json : json.slice(0, start) + markLongIntegers(json.slice(start));
}

/** Gives a stream of text in pieces that end where a line does. No JSON token spans two lines. */
function byLines(change: (lines: string) => string): TransformStream<Uint8Array, Uint8Array> {
  const [decoder, encoder] = [new TextDecoder(), new TextEncoder()];
  let held = "";
  return new TransformStream({
    transform(chunk, controller): void {
      const text = decoder.decode(chunk, { stream: true });
      const end = Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1;
      if (end > 0) controller.enqueue(encoder.encode(change(held + text.slice(0, end))));
      held = end > 0 ? text.slice(end) : held + text;
    },
    flush: (controller): void => controller.enqueue(encoder.encode(change(held + decoder.decode()))),
  });
}

function changeBody(response: Response, change: (lines: string) => string): Response {
  const isJson = /json|event-stream/i.test(response.headers.get("content-type") ?? "");
  if (!response.body || response.status !== 200 || !isJson) return response;
  const changed = new Response(response.body.pipeThrough(byLines(change)), response);
  changed.headers.delete("content-length");
  return changed;
}

/** A message may be spread over lines, so it is marked from its payload's key to its end. */
function payloadMarker(isEventStream: boolean): (lines: string) => string {
  let inPayload = false;
  const mark = (json: string): string => {
    const marked = inPayload ? markLongIntegers(json) : markPayload(json);
    inPayload ||= PAYLOAD_KEY.test(json);
    return marked;
  };
  if (!isEventStream) return mark;
  let endedOnReturn = false;
  return (lines) =>
    lines.replace(/[^\r\n]*(?:\r\n?|\n|$)/g, (line) => {
      if (line === "") return line;
      // A chunk can end between the two halves of a CRLF.
      if (line.trim() === "" && !(endedOnReturn && line === "\n")) inPayload = false;
      endedOnReturn = line.endsWith("\r");
      return line.startsWith("data:") ? mark(line) : line;
    });
}

/** For a client: long integers leave as digits, and arrive marked. */
export function exactFetch(send: FetchLike): FetchLike {
  return async (url, init) => {
    const body = typeof init?.body === "string" ? unmarkLongIntegers(init.body) : init?.body;
    const response = await send(url, { ...init, body });
    return changeBody(
      response,
      payloadMarker(/event-stream/i.test(response.headers.get("content-type") ?? "")),
    );
  };
}

/** For a server: the response with its long integers as digits. */
export function exactResponse(response: Response): Response {
  return changeBody(response, unmarkLongIntegers);
}
