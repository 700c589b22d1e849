import type { MessageKey } from "../../../core/i18n/notice.ts";
import type { Hold, Pause } from "../../../core/turn/state.ts";

export const HOLD_REASONS: Record<Hold, MessageKey> = {
  review: "pageHoldReview",
  cancelled: "pageHoldCancelled",
  stopped: "pageHoldStopped",
  "step-limit": "pageHoldStepLimit",
  "same-failure": "pageHoldSameFailure",
  "user-sent": "pageHoldUserSent",
  left: "pageHoldLeft",
  reloaded: "pageHoldReloaded",
  interrupted: "pageHoldInterrupted",
  refused: "pageHoldRefused",
  correction: "pageHoldCorrection",
  draft: "pageHoldDraft",
  "no-composer": "pageHoldNoComposer",
  "not-filled": "pageHoldNotFilled",
  "not-confirmed": "pageHoldNotConfirmed",
  "staged-file": "pageHoldStagedFile",
  "upload-failed": "pageHoldUploadFailed",
  "upload-slow": "pageHoldUploadSlow",
  busy: "pageHoldBusy",
};

export const PAUSE_REASONS: Record<Pause, MessageKey> = {
  "invented-result": "pagePauseInvented",
  "repeated-block": "pagePauseRepeated",
  "foreign-call": "pagePauseForeignCall",
  "near-miss": "pagePauseNearMiss",
  "reasoning-only": "pagePauseReasoningOnly",
  "block-in-reasoning": "pagePauseBlockInReasoning",
  stopped: "pagePauseStopped",
  "rate-limited": "pagePauseRateLimited",
  failed: "pagePauseFailed",
  "two-candidates": "pagePauseTwoCandidates",
  foreign: "pagePauseForeign",
  incomplete: "pagePauseIncomplete",
  unreadable: "pagePauseUnreadable",
};
