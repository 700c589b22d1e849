// A response saved by itself. How it travelled is not known, so each likely way is offered in turn.
import { toByteArray } from "base64-js";
import { type Notice, NoticeError, notice } from "../../i18n/notice.ts";
import { decodeText } from "../../lib/decode-text.ts";
import type { AdapterMeta, Transport, WatchRule } from "../contract.ts";
import { compileWatch, MAX_RESPONSE_BYTES } from "../watch.ts";
import { type Body, bodyOf } from "./bodies.ts";
import type { Exchange } from "./format.ts";

const CHUNK_CHARACTERS = /.{1,4096}/gsu;
const CHUNK_BYTES = 4096;

export function contentTypeOf(text: string): string {
  if (/^(?:data|event):/m.test(text)) return "text/event-stream";
  return /^\s*[[{]/.test(text) ? "application/json" : "text/plain";
}

function waysOf({ watch }: AdapterMeta, url: string): [Transport, string][] {
  const isSocket = url.startsWith("ws");
  if (!watch)
    return isSocket
      ? [["websocket", "WS"]]
      : [
          ["fetch", "POST"],
          ["xhr", "POST"],
          ["eventsource", "GET"],
        ];
  const rules = watch.filter((rule) => new RegExp(rule.url).test(url));
  const methods = new Set(rules.map(({ method }) => method ?? (isSocket ? "WS" : "POST")));
  if (methods.size === 0) throw new NoticeError(notWatched(watch, url));
  return [...methods].map((method) => [method === "WS" ? "websocket" : "fetch", method]);
}

export function notWatched(watch: WatchRule[], what: string): Notice {
  const rules = watch.map(({ method, url }) => (method ? `${method} ${url}` : url));
  return notice("repairNotWatched", what, [...new Set(rules)].join(", "));
}

/** Line ends are taken for Windows' doing at first, and only then for the site's own. */
function textsOf(file: Uint8Array): string[] {
  const text = decodeText(file, MAX_RESPONSE_BYTES / 2 ** 20);
  return [...new Set([text.replaceAll("\r\n", "\n"), text])];
}

function frameOf(line: string, bytes: boolean): Body {
  const isBase64 = bytes && line.length % 4 === 0 && /^[\w+/-]+=*$/.test(line);
  return isBase64 ? bodyOf(toByteArray(line)) : { text: line };
}

/** Each reading of the file, as the messages that the site sent. */
function readingsOf(file: Uint8Array, isSocket: boolean, { bytes = false, channel = false }): Body[][] {
  if (isSocket) {
    const lines = textsOf(file)[0]?.split("\n") ?? [];
    return [lines.filter((line) => line.trim() !== "").map((line) => frameOf(line, bytes))];
  }
  if (!bytes)
    return textsOf(file).map((text) =>
      (channel ? (text.match(CHUNK_CHARACTERS) ?? []) : [text]).map((part) => ({ text: part })),
    );
  const size = channel ? CHUNK_BYTES : file.length;
  const starts = Array.from({ length: Math.ceil(file.length / size) }, (_, index) => index * size);
  return [starts.map((start) => bodyOf(file.subarray(start, start + size)))];
}

export function loneResponses(meta: AdapterMeta, url: string, file: Uint8Array): Exchange[] {
  if (file.length === 0) throw new NoticeError(notice("repairNoTraffic"));
  return waysOf(meta, url).flatMap(([source, method]) => {
    const watched = compileWatch(meta.watch ?? [])(url, method);
    return readingsOf(file, method === "WS", watched ?? {}).map((bodies) => ({
      ...{ source, method, url, requestHeaders: {}, status: method === "WS" ? 101 : 200 },
      responseHeaders: {
        "content-type": watched?.bytes ? "application/octet-stream" : contentTypeOf(bodies[0]?.text ?? ""),
      },
      closing: "complete" as const,
      messages: bodies.map((body, at) => ({ at, from: "site" as const, ...body })),
    }));
  });
}
