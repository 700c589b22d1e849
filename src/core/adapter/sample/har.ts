import * as z from "zod";
import { NoticeError, notice } from "../../i18n/notice.ts";
import { isRecord } from "../../lib/own.ts";
import type { Transport } from "../contract.ts";
import { publicHeaders } from "../credentials.ts";
import type { Body } from "./bodies.ts";
import { type Exchange, firstIssue, type Message, parseJsonFile } from "./format.ts";
import { contentTypeOf } from "./lone.ts";

const BINARY_FRAME = 2;

const pairs = z.array(z.object({ name: z.string(), value: z.string().default("") })).default([]);
const content = z.object({
  text: z.string().nullish(),
  encoding: z.string().nullish(),
  mimeType: z.string().nullish(),
  params: pairs,
});

// The fields that start with an underscore are Chromium's additions. Their times are in seconds.
const entrySchema = z.object({
  startedDateTime: z.string().default(""),
  time: z.number().nullish(),
  request: z.object({
    method: z.string().default("POST"),
    url: z.string(),
    headers: pairs,
    postData: content.nullish(),
  }),
  response: z
    .object({
      status: z.number().default(200),
      headers: pairs,
      content: content.nullish(),
      _error: z.string().nullish(),
    })
    .prefault({}),
  _resourceType: z.string().nullish(),
  _webSocketMessages: z
    .array(
      z.object({
        type: z.string(),
        time: z.number().default(0),
        opcode: z.number().default(1),
        data: z.string(),
      }),
    )
    .nullish(),
  _eventSourceMessages: z
    .array(z.object({ eventName: z.string().default("message"), data: z.string() }))
    .nullish(),
});
type Entry = z.infer<typeof entrySchema>;

const harSchema = z.object({ log: z.object({ entries: z.array(entrySchema) }) });

function encodedBody(data: string, isBase64: boolean): Body {
  if (!isBase64) return { text: data };
  const digits = data.replace(/[\s=]/g, "");
  return { base64: digits.padEnd(Math.ceil(digits.length / 4) * 4, "=") };
}

function bodyIn(part: Entry["request"]["postData"]): Body | null {
  if (typeof part?.text === "string") return encodedBody(part.text, part.encoding === "base64");
  const fields = part?.params.map(({ name, value }) => [name, value]) ?? [];
  return fields.length > 0 ? { text: new URLSearchParams(fields).toString() } : null;
}

function responseBody({ response, _eventSourceMessages: events }: Entry): Body | null {
  const written = events?.map(
    ({ eventName, data }) => `event: ${eventName}\ndata: ${data.replaceAll("\n", "\ndata: ")}\n\n`,
  );
  return written?.length && !response.content?.text ? { text: written.join("") } : bodyIn(response.content);
}

function messagesOf(entry: Entry, start: number, timed: boolean): Message[] {
  if (entry._webSocketMessages) {
    return entry._webSocketMessages.map(({ type, time, opcode, data }) => ({
      at: timed ? Math.max(start, time * 1000) : start,
      from: type === "send" ? "page" : "site",
      ...encodedBody(data, opcode === BINARY_FRAME),
    }));
  }
  const received = responseBody(entry);
  const end = timed ? start + Math.max(entry.time ?? 0, 0) : start;
  const sent: Message = { at: start, from: "page", ...(bodyIn(entry.request.postData) ?? { text: "" }) };
  return received ? [sent, { at: end, from: "site", ...received }] : [sent];
}

function headersOf(list: Entry["request"]["headers"]): Record<string, string> {
  return publicHeaders(
    list.filter(({ name }) => !name.startsWith(":")).map(({ name, value }) => [name, value]),
  );
}

function sourceOf({ request, _resourceType, _webSocketMessages }: Entry): Transport {
  if (_webSocketMessages || request.url.startsWith("ws")) return "websocket";
  return _resourceType === "xhr" || _resourceType === "eventsource" ? _resourceType : "fetch";
}

function exchangeOf(entry: Entry, start: number, timed: boolean): Exchange {
  const { request, response } = entry;
  const source = sourceOf(entry);
  const type = response.content?.mimeType || contentTypeOf(response.content?.text ?? "");
  // Many pages abort their fetch as soon as they have the last chunk.
  const cutShort = response._error?.includes("ABORTED") ? "dropped" : "broken";
  return {
    source,
    method: source === "websocket" ? "WS" : request.method.toUpperCase(),
    url: request.url,
    requestHeaders: headersOf(request.headers),
    status: response.status,
    responseHeaders: { "content-type": type, ...headersOf(response.headers) },
    closing: response._error ? cutShort : "complete",
    messages: messagesOf(entry, start, timed),
  };
}

export function readHar(text: string): Exchange[] {
  const json = parseJsonFile(text);
  if (!isRecord(json) || !isRecord(json.log)) throw new NoticeError(notice("repairNotHar"));
  const parsed = harSchema.safeParse(json);
  if (!parsed.success) throw new NoticeError(notice("repairFileDamaged", firstIssue(parsed.error)));
  const entries = parsed.data.log.entries.filter(
    ({ request }) => /^(?:http|ws)s?:/.test(request.url) && URL.canParse(request.url),
  );
  const starts = entries.map(({ startedDateTime }) => Date.parse(startedDateTime));
  // A file that was put together by hand or made anonymous may have no real times. Its order counts then.
  const timed = !starts.some(Number.isNaN) && new Set(starts).size > 1;
  return entries.map((entry, index) => exchangeOf(entry, (timed ? starts[index] : index) ?? 0, timed));
}
