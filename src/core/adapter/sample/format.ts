import * as z from "zod";
import { NoticeError, notice } from "../../i18n/notice.ts";
import { isRecord } from "../../lib/own.ts";
import { closingSchema } from "../monitored.ts";
import { sendKeySchema } from "./recording.ts";

export const SAMPLE_KIND = "chat-plus-sample";
export const SAMPLE_VERSION = 2;
export const MAX_SAMPLE_MEGABYTES = 32;

const headersSchema = z.record(z.string(), z.string());

const messageSchema = z.object({
  /** Puts the messages of all exchanges in order. */
  at: z.number(),
  from: z.enum(["page", "site"]),
  text: z.string().optional(),
  /** In place of `text`, for bytes that are not text. */
  base64: z.base64().optional(),
});
export type Message = z.infer<typeof messageSchema>;

const exchangeSchema = z.object({
  source: z.enum(["fetch", "xhr", "eventsource", "websocket"]),
  method: z.string(),
  url: z.url(),
  requestHeaders: headersSchema,
  status: z.number(),
  responseHeaders: headersSchema,
  /** Null if it was still open. */
  closing: z.nullable(closingSchema),
  /** A request's body and its response's, or a socket's frames. */
  messages: z.array(messageSchema),
});
export type Exchange = z.infer<typeof exchangeSchema>;

/** What version 2 added has a default, so that a sample of version 1 opens as it is. */
export const sampleSchema = z.object({
  kind: z.literal(SAMPLE_KIND),
  version: z.literal([1, SAMPLE_VERSION]),
  recordedAt: z.string(),
  url: z.url(),
  /** The page's address at the press of Send. */
  startUrl: z.url().nullable().default(null),
  adapter: z.string().nullable(),
  message: z.string(),
  /** What the adapter had learnt from earlier traffic, such as the answers that a channel may repeat. */
  state: z.record(z.string(), z.unknown()),
  composerHtml: z.string(),
  /** The key that sent the message, if it was no click. */
  sendKey: z.nullable(sendKeySchema).default(null),
  bubblesHtml: z.string(),
  /** The composer and what the page had drawn, at moments during the answer. */
  busyHtml: z.array(z.string()).default([]),
  /** The composer after the answer. */
  idleHtml: z.string().default(""),
  /** The method and address of each further request of the turn. */
  otherRequests: z.array(z.string()),
  exchanges: z.array(exchangeSchema),
});
export type Sample = z.infer<typeof sampleSchema>;

export function firstIssue({ issues: [issue] }: z.ZodError): string {
  return `${issue?.path.join(".")}: ${issue?.message}`;
}

export function parseJsonFile(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new NoticeError(notice("repairNotJson", (error as Error).message));
  }
}

export function readSample(text: string): Sample {
  const json = parseJsonFile(text);
  if (!isRecord(json) || json.kind !== SAMPLE_KIND) throw new NoticeError(notice("repairNotSample"));
  if (typeof json.version === "number" && json.version > SAMPLE_VERSION)
    throw new NoticeError(notice("repairSampleNewer", json.version));
  const parsed = sampleSchema.safeParse(json);
  if (!parsed.success) throw new NoticeError(notice("repairFileDamaged", firstIssue(parsed.error)));
  return parsed.data;
}
