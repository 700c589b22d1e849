// Which request was a send, who caused it, and which send an answer belongs to.
//
// - A press of Send is claimed by one request at most, and the message belongs where the press was made.
// - A send without a press is the user's only if they did something that can explain it.
import type { Action, Press, SendStage } from "./facts.ts";
import type { Mark } from "./marks.ts";

/** A site may create the chat, or solve a challenge, before the message itself leaves. */
const CLAIM_MS = 30_000;
const JUST_NOW_MS = 1500;

/** Where and when something happened. */
export interface Place {
  at: number;
  conversation: string;
  visit: number;
}

export interface PlacedPress extends Press, Place {
  number: number;
  claimed: boolean;
  /** The page had gone back to an earlier message. */
  rewound: boolean;
  /** A request that holds its text has left since, whether or not the adapter knew it. */
  carried: boolean;
}

/** A request that may be a send, or may bring an answer. */
export interface SeenRequest extends Place {
  id: string;
  path: string;
  /** The number of the unclaimed press that came before it. */
  press: number | null;
  action: Traffic["action"];
  sendId: string | null;
  streaming: boolean;
}

/** `page` is the site by itself, as when it retries. `stopped` is the same after a press of Stop. */
export type Cause = "user" | "loop" | "page" | "stopped";

export interface TrackedSend {
  id: string;
  at: number;
  conversation: string;
  /** The adapter itself took the request for a send. Otherwise we inferred it, perhaps from the wrong request. */
  recognised: boolean;
  press: PlacedPress | null;
  cause: Cause;
  stage: SendStage;
  refused: boolean;
  /** When its answer seemed over, and the user's newest message on the page then. */
  lapse: { at: number; message: Mark | undefined } | null;
}

export interface Traffic {
  press: PlacedPress | null;
  action: { at: number; kind: Action } | null;
  /** Those that are still open. */
  requests: SeenRequest[];
  /** Newest last. */
  sends: TrackedSend[];
  sendCount: number;
  /** By these a Regenerate or an edit is known where the script names no traffic. */
  sendPaths: string[];
}

export const NO_TRAFFIC: Traffic = {
  press: null,
  action: null,
  requests: [],
  sends: [],
  sendCount: 0,
  sendPaths: [],
};

export function latestSend({ sends }: Traffic): TrackedSend | undefined {
  return sends.at(-1);
}

export function sendById({ sends }: Traffic, id: string | null | undefined): TrackedSend | undefined {
  return sends.find((send) => send.id === id);
}

export function openPress({ press }: Traffic, now: number): PlacedPress | null {
  return press && !press.claimed && now - press.at < CLAIM_MS ? press : null;
}

export function pressOf({ press }: Traffic, request: SeenRequest): PlacedPress | null {
  return press?.number === request.press && !press.claimed ? press : null;
}

/** The user pressed one of the site's controls a moment before `now`, and later than `time`. */
export function justActed(action: Traffic["action"], time: number, now: number): boolean {
  return action !== null && action.kind !== "touch" && action.at > time && now - action.at < JUST_NOW_MS;
}

/** A site may show the text to several requests, so a recognised one takes over from one that was inferred. */
export function inferredBefore(traffic: Traffic, request: SeenRequest): TrackedSend | undefined {
  const latest = latestSend(traffic);
  return !pressOf(traffic, request) && latest?.stage === "waiting" && !latest.recognised ? latest : undefined;
}

export function causeOf(traffic: Traffic, request: SeenRequest): Cause {
  const press = pressOf(traffic, request);
  if (press) return press.byUser ? "user" : "loop";
  const latest = latestSend(traffic);
  const { action, at } = request;
  if (!action || action.at < (latest?.at ?? 0)) return latest?.cause === "stopped" ? "stopped" : "page";
  if (action.kind === "stop") return "stopped";
  // People click about while they wait for a site to try again.
  return !latest?.refused || justActed(action, latest.at, at) ? "user" : "page";
}

/** The send that the page makes again by itself, or of which this is one more request. */
export function repeatedBy(traffic: Traffic, request: SeenRequest): TrackedSend | undefined {
  const latest = latestSend(traffic);
  const cause = causeOf(traffic, request);
  const byPage = cause === "page" || cause === "stopped";
  return byPage && (latest?.refused || latest?.stage === "waiting") ? latest : undefined;
}

/** An edited message takes the place of all that came after it, and perhaps of the instructions. */
export function mayReplaceHistory(traffic: Traffic, request: SeenRequest): boolean {
  const press = pressOf(traffic, request);
  if (press) return press.byUser && (press.rewound || press.inPlace === true);
  return !repeatedBy(traffic, request) && !inferredBefore(traffic, request);
}

/** A message sent during an answer may get no response of its own. The rest of that answer is then its answer. */
export function heirOf(traffic: Traffic, send: TrackedSend): TrackedSend {
  const latest = latestSend(traffic);
  const joined = latest?.stage === "waiting" && latest.conversation === send.conversation;
  return joined && !traffic.requests.some(({ sendId }) => sendId === latest.id) ? latest : send;
}

/** The answer to an earlier message of its conversation is still streaming. */
export function joinsEarlierAnswer(traffic: Traffic, send: TrackedSend): boolean {
  return traffic.requests.some(({ sendId }) => {
    const owner = sendById(traffic, sendId);
    return owner?.stage === "waiting" && owner.id !== send.id && owner.conversation === send.conversation;
  });
}

/** A response that may bring its answer is still open. `ended` is one that is being read just now. */
export function isStreaming(traffic: Traffic, send: TrackedSend, ended?: SeenRequest): boolean {
  const mayBringIt = ({ id, sendId, streaming, at }: SeenRequest): boolean =>
    id !== ended?.id && (sendId === send.id || (streaming && at >= send.at));
  return traffic.requests.some(mayBringIt) || joinsEarlierAnswer(traffic, send);
}
