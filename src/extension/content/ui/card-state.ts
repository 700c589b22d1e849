import { endsInDenial } from "../../../core/approval/denial.ts";
import type { MessageKey } from "../../../core/i18n/notice.ts";
import { resultTone } from "../../../core/protocol/tone.ts";
import { type BlockRecord, type CallRecord, needsUser } from "../../messages/run.ts";
import type { CardContext, CardSource } from "./card-context.ts";

export type CardState =
  BlockRecord["status"] | "writing" | "idle" | "incomplete" | "approval" | "denied" | "invented";

export const STATE_NAMES: Record<CardState, MessageKey> = {
  writing: "pageStateWriting",
  idle: "pageStateIdle",
  incomplete: "pageStateIncomplete",
  queued: "pageStateQueued",
  approval: "pageStateApproval",
  running: "pageStateRunning",
  done: "pageStateDone",
  failed: "pageStateFailed",
  denied: "pageCallDenied",
  stopped: "pageStateStopped",
  skipped: "pageStateSkipped",
  invented: "pageStateInvented",
};

/** The user's own no is not a failure, and is not drawn as one. */
export function stateOfBlock({ status, text }: BlockRecord, calls: CallRecord[]): CardState {
  if (calls.some(needsUser)) return "approval";
  return status === "failed" && calls.some((call) => call.status === "denied") && endsInDenial(text)
    ? "denied"
    : status;
}

/** For a card that shows no run. */
export function stateOfText(
  { kind, content, complete }: CardSource,
  { writing, pause, skipped }: CardContext,
): CardState {
  if (kind === "invented") return "invented";
  if (kind === "toolResult") {
    if (resultTone(content) === "success") return "done";
    return endsInDenial(content) ? "denied" : "failed";
  }
  if (skipped) return "skipped";
  if (writing) return "writing";
  if (!complete) return "incomplete";
  return pause ? "stopped" : "idle";
}
