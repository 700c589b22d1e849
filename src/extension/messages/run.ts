// A run has a port of its own between the tab and the background, so each learns at once when the other is gone.
import * as z from "zod/mini";
import type { Form } from "../../core/mcp/form.ts";
import type { CallProgress } from "../../core/mcp/types.ts";

export const RUN_PORT = "run";

export const decisionSchema = z.enum(["once", "conversation", "deny"]);
export type Decision = z.infer<typeof decisionSchema>;

const formAnswerSchema = z.union([
  z.object({
    action: z.literal("accept"),
    content: z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.array(z.string())])),
  }),
  z.object({ action: z.enum(["decline", "cancel"]) }),
]);

const startSchema = z.object({
  type: z.literal("start"),
  runId: z.string(),
  conversation: z.string(),
  blocks: z.array(z.string()),
  composerLimit: z.nullable(z.number()),
});
export type RunStart = z.infer<typeof startSchema>;

/** Tab to background. */
export const runOrderSchema = z.discriminatedUnion("type", [
  startSchema,
  z.object({ type: z.literal("decide"), callId: z.number(), decision: decisionSchema }),
  z.object({ type: z.literal("answer-form"), callId: z.number(), answer: formAnswerSchema }),
  z.object({ type: z.literal("stop") }),
]);
export type RunOrder = z.infer<typeof runOrderSchema>;

export interface CallRecord {
  id: number;
  block: number;
  /** As the model writes it: `tools.server.tool`. */
  tool: string;
  /** Indented JSON. Whole while the call waits for approval, clipped afterwards. */
  args: string;
  status: "approval" | "running" | "done" | "failed" | "denied" | "cancelled";
  /** Absent when no one had to be asked. */
  decision?: Decision;
  progress?: CallProgress;
  form?: Form;
  /** The start of the result, or the error. */
  outcome?: string;
  durationMs?: number;
}

interface BlockProgress {
  status: "queued" | "running" | "done" | "failed" | "stopped" | "skipped";
  text: string;
  media: { mimeType: string; data: string }[];
}
export type BlockRecord = BlockProgress & { code: string };

/** Background to tab. */
export type RunEvent =
  | { type: "block"; index: number; block: BlockProgress }
  | { type: "call"; call: CallRecord }
  // `failure` is the error's text, by which the turn notices the same failure again.
  | { type: "finished"; message: string; failure: string | null; stopped: boolean };

export interface RunRecord {
  id: string;
  startedAt: number;
  /** Null while it runs. */
  endedAt: number | null;
  blocks: BlockRecord[];
  /** A call's id is its index. */
  calls: CallRecord[];
}

export function newRunRecord(id: string, blocks: string[]): RunRecord {
  return {
    id,
    startedAt: Date.now(),
    endedAt: null,
    blocks: blocks.map((code) => ({ code, status: "queued", text: "", media: [] })),
    calls: [],
  };
}

/** Both ends keep the same record by applying the same events. */
export function applyRunEvent(record: RunRecord, event: RunEvent): void {
  if (event.type === "call") {
    record.calls[event.call.id] = event.call;
  } else if (event.type === "block") {
    Object.assign(record.blocks[event.index] ?? {}, event.block);
  } else {
    record.endedAt = Date.now();
    for (const block of record.blocks) if (block.status === "queued") block.status = "skipped";
  }
}
