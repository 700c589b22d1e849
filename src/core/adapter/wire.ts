// What goes into the four hooks and what comes out, as JSON. Bytes travel as base64.
import * as z from "zod/mini";
import type { AdapterMeta, AnswerEnding, BubblesResult, DomPlan, SendPlan } from "./contract.ts";

// Shared by name and not by a spread, which would keep these schemas in the scripts that go into pages.
const sourceSchema = z.enum(["fetch", "xhr", "eventsource", "websocket"]);
const headersSchema = z.record(z.string(), z.string());

const bodySchema = z.object({ text: z.string(), base64: z.optional(z.string()) });
export type WireBody = z.infer<typeof bodySchema>;

export const requestSchema = z.object({
  source: sourceSchema,
  url: z.string(),
  method: z.string(),
  headers: headersSchema,
  body: bodySchema,
});
export type WireRequest = z.infer<typeof requestSchema>;

export const responseSchema = z.object({
  source: sourceSchema,
  url: z.string(),
  method: z.string(),
  headers: headersSchema,
  status: z.number(),
  requestText: z.string(),
  body: bodySchema,
  /** Present when the body is one chunk of a channel. */
  channelId: z.optional(z.string()),
});
export type WireResponse = z.infer<typeof responseSchema>;

export interface Rewrite {
  body: WireBody;
  url?: string;
  headers?: Record<string, string>;
}

export const snapshotSchema = z.object({
  /** In document order; a node's id is its index. Node 0 is the document. */
  nodes: z.array(
    z.object({
      parent: z.number(),
      tag: z.optional(z.string()),
      attributes: z.optional(z.record(z.string(), z.string())),
      text: z.optional(z.string()),
    }),
  ),
  /** Node ids by selector. */
  matches: z.array(z.tuple([z.string(), z.array(z.number())])),
  /** For selectors with `:scope`: the node asked, the selector, and the node ids found. */
  scoped: z.array(z.tuple([z.number(), z.string(), z.array(z.number())])),
  /** Selectors that the browser could not parse. */
  invalid: z.array(z.string()),
});
export type Snapshot = z.infer<typeof snapshotSchema>;

export const requestInputSchema = z.object({
  request: requestSchema,
  injectionText: z.string(),
  injectionMode: z.enum(["system", "raw"]),
  /** The tab's adapter state, as JSON text. It lives outside, so that a sandbox can be dropped at any time. */
  state: z.string(),
});
export const responseInputSchema = z.object({ responses: z.array(responseSchema), state: z.string() });
export const bubblesInputSchema = z.object({
  snapshot: snapshotSchema,
  url: z.string(),
  requestMessagePreview: z.string(),
  responseContentPreview: z.string(),
});
export const continueInputSchema = z.object({ snapshot: snapshotSchema, url: z.string(), text: z.string() });

export type RequestInput = z.infer<typeof requestInputSchema>;
export type ResponseInput = z.infer<typeof responseInputSchema>;
export type BubblesInput = z.infer<typeof bubblesInputSchema>;
export type ContinueInput = z.infer<typeof continueInputSchema>;

export interface RequestOutput {
  /** The adapter took the request for one that asks the model for an answer. */
  isSend: boolean;
  rewrite: Rewrite | null;
  userText: string | null;
  state: string;
}

export interface Answer {
  text: string;
  /** Null where the script does not say. */
  ending: AnswerEnding | null;
  detail: string;
  id: string | null;
  reasoning?: string;
}

export interface ResponseOutput {
  /** One for each response that the adapter matched. */
  answers: Answer[];
  state: string;
}

export interface StyleChange {
  nodeId: number;
  name: string;
  value: string;
  important: boolean;
}

/** `wanted` lists selectors that the snapshot lacked. With any, the rest is void: take another and ask again. */
export interface BubblesOutput {
  wanted: string[];
  result: BubblesResult | null;
  styles: StyleChange[];
}

export interface ContinueOutput {
  wanted: string[];
  plan: DomPlan | null;
  /** The script's first choice, refused only because its button is missing: it may appear with the text. */
  lateButton: SendPlan | null;
}

/** Each hook rejects with a NoticeError when the script throws, is late or breaks the contract. */
export interface AdapterHooks {
  transformRequest(input: RequestInput): Promise<RequestOutput>;
  extractResponse(input: ResponseInput): Promise<ResponseOutput>;
  decorateBubbles(input: BubblesInput): Promise<BubblesOutput>;
  continueConversation(input: ContinueInput): Promise<ContinueOutput>;
}

export interface LoadedAdapter extends AdapterHooks {
  /** Loads the script if need be. */
  meta(): Promise<AdapterMeta>;
}

export const EMPTY_STATE = "{}";
