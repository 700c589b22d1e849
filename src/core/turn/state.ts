import type { Attachment } from "../code-mode/types.ts";
import type { Correction, Slip } from "../protocol/answer/reading.ts";

/** Why a result waits for the user. */
export type Hold =
  | "review"
  | "cancelled"
  | "stopped"
  | "step-limit"
  | "same-failure"
  | "user-sent"
  | "left"
  | "reloaded"
  | "interrupted"
  | "refused"
  | "correction"
  | DeliveryFailure;

export type DeliveryFailure =
  | "draft"
  | "no-composer"
  | "not-filled"
  | "not-confirmed"
  | "busy"
  | "staged-file"
  | "upload-failed"
  | "upload-slow";

/** Why an answer, or a block of it, ran nothing. */
export type Pause =
  Slip | "stopped" | "rate-limited" | "failed" | "two-candidates" | "foreign" | "incomplete" | "unreadable";

export interface Result {
  /** The id of the job that made it, or of the send whose answer it corrects. */
  id: string;
  conversation: string;
  text: string;
  files?: Attachment[];
  hold: Hold | null;
}

/** A message that has left, and whose answer has not come. */
export interface Send {
  id: string;
  conversation: string;
  stopped: boolean;
  carries: Result | null;
  /** The site has responded. Until then, a reload may cancel the request. */
  arrived: boolean;
}

export interface Job {
  id: string;
  conversation: string;
  blocks: string[];
  /** For the model, with the result. */
  notes?: string[];
  hold: Hold | null;
}

export interface Delivery {
  resultId: string;
  /** `filling` puts the result in the composer and leaves it there. */
  stage: "countdown" | "sending" | "filling";
}

export interface TurnState {
  conversation: string;
  sends: Send[];
  /** The first is running. */
  jobs: Job[];
  results: Result[];
  delivery: Delivery | null;
  /** From Stop until the user next sends or runs something. */
  halted: boolean;
  /** Runs since the user last spoke. */
  steps: number;
  /** Those of the conversation before, in case it turns out not to have been left. */
  stepsBefore: number;
  /** A correction has gone back since a block last ran, so the next one waits for the user. */
  corrected: boolean;
  failure: { text: string; count: number } | null;
  pause: { reason: Pause; detail: string } | null;
  answerIds: string[];
}

export type TurnEvent =
  /** `conversation` is the one on screen if absent. With `stopped`, the page sent it by itself after a Stop. */
  | {
      type: "sent";
      sendId: string;
      byUser: boolean;
      resultId: string | null;
      conversation?: string;
      stopped?: boolean;
    }
  | { type: "arrived"; sendId: string }
  | {
      type: "answered";
      sendId: string;
      answerId: string | null;
      ending: "finished" | Pause;
      detail: string;
      blocks: string[];
      notes?: string[];
      slip?: Slip | null;
      correction?: Correction | null;
    }
  | { type: "run-requested"; jobId: string; code: string }
  | {
      type: "run-finished";
      jobId: string;
      text: string;
      files?: Attachment[];
      failure: string | null;
      hold: Hold | null;
    }
  | { type: "countdown-elapsed" | "discarded"; resultId: string }
  /** With `here`, the user says that the conversation on screen is the result's own. */
  | { type: "send-requested"; resultId: string; here?: boolean }
  | { type: "delivery-ended"; resultId: string; hold: DeliveryFailure | "review" }
  | { type: "restored"; results: Omit<Result, "hold">[] }
  /** With `resume`, it only seemed that the user had left, so what was held for that reason goes on. */
  | { type: "navigated"; conversation: string; resume?: boolean }
  | { type: "cancelled" | "stopped" | "dismissed" };

export type TurnEffect =
  | { type: "run"; job: Job }
  | { type: "abort"; jobId: string }
  /** Replaces any earlier countdown or delivery. */
  | { type: "deliver"; stage: Delivery["stage"]; result: Result }
  | { type: "withdraw" }
  /** The result has arrived or was discarded, so nothing need keep it any longer. `unsettle` takes that back. */
  | { type: "settle" | "unsettle"; resultId: string };

export interface TurnOptions {
  autoSend: boolean;
  delaySeconds: number;
  stepLimit: number;
}

export function initialTurn(conversation: string): TurnState {
  return {
    conversation,
    sends: [],
    jobs: [],
    results: [],
    delivery: null,
    halted: false,
    steps: 0,
    stepsBefore: 0,
    corrected: false,
    failure: null,
    pause: null,
    answerIds: [],
  };
}

/** What the user held back on purpose leaves only when they ask for it. */
const WITHHELD: readonly Hold[] = ["review", "cancelled", "stopped", "correction"];

export function ridesAlong({ hold }: Result): boolean {
  return hold !== null && !WITHHELD.includes(hold);
}

/** Oldest first. */
export function heldHere(state: TurnState): Result[] {
  return state.results.filter(
    ({ conversation, hold }) => conversation === state.conversation && hold !== null,
  );
}
