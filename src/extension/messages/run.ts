// A run has a port of its own between the tab and the background, so each learns at once when the other is gone.
import * as z from "zod/mini";
import type { ShownPreview } from "../../core/approval/abridge.ts";
import type { CommandKeys } from "../../core/approval/command.ts";
import type { Coverage } from "../../core/approval/coverage.ts";
import type { Attachment, Media } from "../../core/code-mode/types.ts";
import type { Notice } from "../../core/i18n/notice.ts";
import type { Form } from "../../core/mcp/form.ts";
import type { Caution } from "../../core/mcp/policy.ts";
import type { CallProgress } from "../../core/mcp/types.ts";

export const RUN_PORT = "run";

/** The user's answer to the calls that it names. A grant releases no waiting call but those. */
export const verdictSchema = z.object({
  callIds: z.array(z.number()),
  decision: z.enum(["once", "block", "conversation", "deny"]),
  /** Why they were denied, for the model. */
  reason: z.optional(z.string()),
});
export type Verdict = z.infer<typeof verdictSchema>;
export type Decision = Verdict["decision"];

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
  notes: z.optional(z.array(z.string())),
});
export type RunStart = z.infer<typeof startSchema>;

/** Tab to background. */
export const runOrderSchema = z.discriminatedUnion("type", [
  startSchema,
  z.object({ type: z.literal("decide"), verdict: verdictSchema }),
  z.object({ type: z.literal("answer-form"), callId: z.number(), answer: formAnswerSchema }),
  z.object({ type: z.literal("stop") }),
]);
export type RunOrder = z.infer<typeof runOrderSchema>;

/** What a call did to a folder, and all that is needed to take it back. */
export interface FolderChange {
  id: string;
  serverId: string;
  conversation: string;
  undone?: boolean;
}

export interface CallRecord {
  id: number;
  block: number;
  /** As the model writes it: `tools.server.tool`. */
  tool: string;
  /** Indented JSON. Whole while the call waits for approval, abridged afterwards. */
  args: string;
  /** A `skipped` call never left, while a `cancelled` one may have taken effect. */
  status: "queued" | "approval" | "running" | "done" | "failed" | "denied" | "skipped" | "cancelled";
  /** What tells it from other calls of its tool. */
  main?: string;
  command?: CommandKeys;
  /** Paths of the arguments that the tool's schema does not know. */
  undeclared?: string[];
  /** What its server says that it will do. */
  preview?: ShownPreview;
  /** While it waits. Waiting calls of one `group` are covered by the same grant. */
  offer?: { coverage: Coverage; group: number };
  /** Why it asks in spite of a read-only mark. */
  caution?: Caution;
  /** The site's own page can neither allow nor undo it. */
  panelOnly?: boolean;
  /** Absent when no one had to be asked. */
  decision?: Decision;
  reason?: string;
  /** What spared a question that would otherwise have been asked. */
  allowedBy?: "grant" | "mode";
  change?: FolderChange;
  progress?: CallProgress;
  form?: Form;
  /** The start of the result, or the error. */
  outcome?: string;
  durationMs?: number;
}

export function needsUser({ status, form }: CallRecord): boolean {
  return status === "approval" || form !== undefined;
}

/** A call as it stands once its run has broken off. */
export function interruptedCall(call: CallRecord): CallRecord {
  if (call.status === "running") return { ...call, status: "cancelled", form: undefined };
  return call.status === "approval" || call.status === "queued" ? { ...call, status: "skipped" } : call;
}

export interface BlockMedia extends Media {
  /** Why it did not go to the chat with the result. */
  notAttached?: Notice;
}

interface BlockProgress {
  status: "queued" | "running" | "done" | "failed" | "stopped" | "skipped";
  text: string;
  media: BlockMedia[];
  /** Why it was skipped. */
  note?: Notice;
}
export type BlockRecord = BlockProgress & { code: string };

/** Background to tab. */
export type RunEvent =
  | { type: "block"; index: number; block: BlockProgress }
  | { type: "call"; call: CallRecord }
  // `failure` is the error's text, by which the turn notices the same failure again.
  | { type: "finished"; message: string; failure: string | null; stopped: boolean; files?: Attachment[] };

/** The preview of a change holds text from the disk, and a site can read its cards. One that is not trusted to ask gets none. */
export function forPage(event: RunEvent): RunEvent {
  if (event.type !== "call" || !event.call.panelOnly || event.call.preview?.kind !== "change") return event;
  return { ...event, call: { ...event.call, preview: undefined } };
}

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
    // The end of the run can overtake the news that its last calls were cut off.
    record.calls = record.calls.map(interruptedCall);
    for (const block of record.blocks) if (block.status === "queued") block.status = "skipped";
  }
}
