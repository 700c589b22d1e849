import * as z from "zod/mini";

const outcomeSchema = z.discriminatedUnion("ok", [
  z.object({ ok: z.literal(true), value: z.string() }),
  z.object({
    ok: z.literal(false),
    kind: z.enum(["error", "time", "memory", "stack", "stopped", "lost"]),
    name: z.string(),
    message: z.string(),
    stack: z.string(),
  }),
]);
export type Outcome = z.infer<typeof outcomeSchema>;
export type Failure = Extract<Outcome, { ok: false }>;

const scriptSchema = z.object({ name: z.string(), source: z.string() });
export type Script = z.infer<typeof scriptSchema>;

/** A job is one `open` or `call`. A realm goes by the number of the job that opened it. */
const job = z.number();

/** From whoever starts the Worker, ahead of all else. */
export const wasmMessageSchema = z.object({
  wasm: z.instanceof(ArrayBuffer),
  line: z.optional(z.instanceof(MessagePort)),
});

/** Sandbox to Worker. */
export const toWorkerSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("start"), memoryMb: z.number() }),
  z.object({ type: z.literal("open"), job, scripts: z.array(scriptSchema), computeMs: z.number() }),
  z.object({
    type: z.literal("call"),
    job,
    realm: job,
    fn: z.string(),
    argument: z.string(),
    computeMs: z.number(),
  }),
  z.object({ type: z.literal("reply"), realm: job, request: z.number(), outcome: outcomeSchema }),
  z.object({ type: z.literal("cancel"), job, realm: job }),
  z.object({ type: z.literal("close"), realm: job }),
]);
export type ToWorker = z.infer<typeof toWorkerSchema>;
export type JobMessage = Extract<ToWorker, { type: "open" | "call" }>;

/** Worker to Sandbox. Every `running` is followed by `waiting`, `done` or `broken`, unless the Worker hangs. */
export const fromWorkerSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("ready") }),
  z.object({ type: z.literal("running"), job, remainingMs: z.number() }),
  z.object({ type: z.literal("request"), job, request: z.number(), text: z.string() }),
  z.object({ type: z.literal("waiting") }),
  z.object({ type: z.literal("done"), job, outcome: outcomeSchema, realmClosed: z.boolean() }),
  z.object({ type: z.literal("broken"), cause: z.enum(["memory", "stack", "lost"]), detail: z.string() }),
]);
export type FromWorker = z.infer<typeof fromWorkerSchema>;
