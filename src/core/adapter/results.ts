// What a script returns is outside data, and is parsed here once.
import * as z from "zod";
import type { AdapterMeta, AttachPlan, BubblesResult, DomPlan, SendPlan } from "./contract.ts";

function compiles(source: string): boolean {
  try {
    return Boolean(new RegExp(source));
  } catch {
    return false;
  }
}

const pattern = z.string().refine(compiles, "not a valid regular expression");
const strings = z.array(z.string());
const asText = z.union([z.string(), z.number()]).transform(String);

export const metaSchema: z.ZodType<AdapterMeta> = z.object({
  contractVersion: z.literal(2),
  adapterName: z.string().min(1),
  adapterVersion: asText.optional(),
  capabilities: z
    .object({
      requestInjection: z.string(),
      responseExtraction: z.string(),
      protocolCards: z.string(),
      autoContinuation: z.string(),
    })
    .partial()
    .optional(),
  hosts: strings.optional(),
  watch: z
    .array(
      z.object({
        url: pattern,
        method: z.string().toUpperCase().optional(),
        role: z.enum(["send", "answer", "channel"]),
        bytes: z.boolean().optional(),
      }),
    )
    .optional(),
  conversationIdPattern: pattern.optional(),
  newChatPath: z
    .string()
    .regex(/^\/(?![/\\])/, "must be a path on the same site")
    .optional(),
  busySelectors: strings.optional(),
  reasoningSelectors: strings.optional(),
  composerLimit: z.number().int().min(1000).optional(),
  resendsHistory: z.boolean().optional(),
});

export const requestReplySchema = z.object({
  result: z
    .object({
      applied: z.coerce.boolean(),
      isSend: z.boolean(),
      bodyText: z.string(),
      url: z.string(),
      headers: z.record(z.string(), asText),
      requestMessagePreview: z.string(),
    })
    .partial()
    .nullable(),
  base64: z.string().optional(),
  state: z.string(),
});

export const responseReplySchema = z.object({
  results: z.array(
    z.object({
      responseContentPreview: z.string().default(""),
      ending: z
        .enum(["finished", "pending", "stopped", "rate-limited", "failed", "two-candidates"])
        .optional(),
      endingDetail: asText.default(""),
      answerId: asText.optional(),
      reasoning: z.string().optional().catch(undefined),
    }),
  ),
  state: z.string(),
});

const bubblesSchema: z.ZodType<BubblesResult> = z.object({
  userSelectors: strings,
  assistantSelectors: strings,
  bubbles: z.array(
    z.object({ nodeId: z.number(), role: z.enum(["user", "assistant"]), normalized: z.string().nullable() }),
  ),
});

export const bubblesReplySchema = z.object({
  wanted: strings,
  result: bubblesSchema.nullable(),
  styles: z.array(
    z.object({ nodeId: z.number(), name: z.string(), value: z.string(), important: z.boolean() }),
  ),
});

const waitMs = z.number().min(0).max(60_000);

const sendPlanSchema: z.ZodType<SendPlan> = z.object({
  mode: z.enum(["click", "enter", "none"]),
  selectors: strings,
  targetSelectors: strings,
  key: z.string(),
  code: z.string(),
  keyCode: z.number(),
  shiftKey: z.boolean(),
  ctrlKey: z.boolean(),
  metaKey: z.boolean(),
  altKey: z.boolean(),
  waitForEnabled: z.boolean(),
  maxWaitMs: waitMs,
  beforeSendDelayMs: waitMs,
  successWaitMs: waitMs,
  replayClickAfterManualInjection: z.boolean(),
  replayClickDelayMs: waitMs,
});

const attachPlanSchema: z.ZodType<AttachPlan> = z.object({
  mode: z.enum(["input", "paste"]),
  selectors: strings,
  openSelectors: strings,
  openLabels: strings,
  readySelectors: strings,
  readyText: pattern,
  busySelectors: strings,
  failedSelectors: strings,
  removeSelectors: strings,
  accept: z.string(),
  maxFiles: z.number().positive().optional(),
  maxBytes: z.number().positive().optional(),
  maxWaitMs: z.number().positive().max(600_000).optional(),
});

const planSchema: z.ZodType<DomPlan> = z.object({
  mode: z.literal("dom"),
  composerText: z.string(),
  input: z.object({
    selectors: strings,
    kind: z.enum(["textarea", "contenteditable"]),
    dispatchEvents: strings,
    // Any other attribute could be a handler or a style.
    literalAttribute: z
      .string()
      .regex(/^data-[a-z\d-]+$/, "must be the name of a data- attribute")
      .optional(),
  }),
  send: sendPlanSchema,
  attach: attachPlanSchema.optional(),
});

export const continueReplySchema = z.object({
  wanted: strings,
  plan: planSchema.nullable(),
  lateButton: sendPlanSchema.nullable(),
});
