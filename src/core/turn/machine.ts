// One tab's loop, as a pure function.
//
//   sent ──> send ──answered──> job ──run-finished──> result ──> countdown ──> sending ──sent──> …
//              │                 │                      │            │            │
//              └─> pause         └──────────────────────┴────────────┴────────────┴─> held
//
// - A job comes only from the one answer to a send that this tab saw, or from the user's Run.
// - One job runs at a time, and none starts after Stop.
// - A result stays in the state until it has left in a message or the user discards it.
//   It is kept for a reload until that message has arrived.
// - Only the conversation on screen gets a delivery.
import type { Correction } from "../protocol/answer/reading.ts";
import type {
  Delivery,
  Hold,
  Job,
  Result,
  Send,
  TurnEffect,
  TurnEvent,
  TurnOptions,
  TurnState,
} from "./state.ts";

const SAME_FAILURE_LIMIT = 3;
const REMEMBERED_ANSWERS = 50;

type EventOf<Type extends TurnEvent["type"]> = Extract<TurnEvent, { type: Type }>;

/** Holds every result that is on its way, so that none goes out by itself. */
function holdResults(state: TurnState, hold: Hold): TurnState {
  const results = state.results.map((result) => ({ ...result, hold: result.hold ?? hold }));
  return { ...state, results, delivery: null };
}

function setHold(state: TurnState, resultId: string | undefined, hold: Hold | null): TurnState {
  return {
    ...state,
    results: state.results.map((result) => (result.id === resultId ? { ...result, hold } : result)),
  };
}

function without(state: TurnState, resultId: string | null): TurnState {
  const delivery = state.delivery?.resultId === resultId ? null : state.delivery;
  return { ...state, results: state.results.filter(({ id }) => id !== resultId), delivery };
}

/** A correction is for one answer, and means nothing once the conversation has gone on. */
function withoutCorrections(state: TurnState, conversation: string): TurnState {
  const isStale = (result: Result): boolean =>
    result.hold === "correction" && result.conversation === conversation;
  return { ...state, results: state.results.filter((result) => !isStale(result)) };
}

function withCorrection(
  state: TurnState,
  send: Send,
  { text, plain }: Correction,
  options: TurnOptions,
): TurnState {
  const { id, conversation, stopped } = send;
  const goes =
    plain && !stopped && !state.corrected && conversation === state.conversation && !state.delivery;
  const hold = goes && state.steps < options.stepLimit ? null : "correction";
  return { ...state, corrected: true, results: [...state.results, { id, conversation, text, hold }] };
}

function sent(state: TurnState, event: EventOf<"sent">): TurnState {
  const { sendId, byUser, resultId, conversation = state.conversation } = event;
  const carries = state.results.find(({ id }) => id === resultId) ?? null;
  const elsewhere = state.sends.filter((send) => send.conversation !== conversation);
  // A result can be on its way out at the moment of Stop. Its answer must not start the loop again.
  const stopped = event.stopped === true || (state.halted && !byUser);
  const overtaken = (job: Job): Job =>
    job.conversation === conversation ? { ...job, hold: job.hold ?? "user-sent" } : job;
  return {
    ...holdResults(withoutCorrections(without(state, resultId), conversation), "user-sent"),
    sends: [...elsewhere, { id: sendId, conversation, stopped, carries, arrived: false }],
    jobs: state.jobs.map(overtaken),
    halted: stopped,
    steps: byUser ? 0 : state.steps,
    corrected: state.corrected && !byUser,
    failure: byUser && !carries ? null : state.failure,
    pause: null,
  };
}

function answered(state: TurnState, event: EventOf<"answered">, options: TurnOptions): TurnState {
  const send = state.sends.find(({ id }) => id === event.sendId);
  if (!send || (event.answerId !== null && state.answerIds.includes(event.answerId))) return state;
  const answerIds = event.answerId === null ? state.answerIds : [...state.answerIds, event.answerId];
  const next = {
    ...state,
    sends: state.sends.filter((other) => other !== send),
    answerIds: answerIds.slice(-REMEMBERED_ANSWERS),
  };
  const ending = send.stopped && event.blocks.length > 0 ? "stopped" : event.ending;
  if (ending === "finished") {
    const { blocks, notes, correction } = event;
    if (blocks.length === 0) return correction ? withCorrection(next, send, correction, options) : next;
    const job = { id: send.id, conversation: send.conversation, blocks, notes, hold: null };
    return { ...next, jobs: [...next.jobs, job], steps: next.steps + 1, corrected: false };
  }
  const refused = (ending === "failed" || ending === "rate-limited") && send.carries;
  return {
    ...next,
    pause: { reason: ending, detail: event.detail },
    results: refused ? [...next.results, { ...refused, hold: "refused" }] : next.results,
  };
}

function runFinished(state: TurnState, event: EventOf<"run-finished">, options: TurnOptions): TurnState {
  const [job, ...jobs] = state.jobs;
  if (job?.id !== event.jobId) return state;
  const count = state.failure?.text === event.failure ? state.failure.count + 1 : 1;
  const failure = event.failure === null ? null : { text: event.failure, count };
  const reasons: [Hold, boolean][] = [
    ["left", job.conversation !== state.conversation],
    ["user-sent", state.delivery !== null],
    ["same-failure", failure !== null && count >= SAME_FAILURE_LIMIT],
    ["step-limit", options.autoSend && state.steps >= options.stepLimit],
  ];
  const hold = event.hold ?? job.hold ?? reasons.find(([, applies]) => applies)?.[0] ?? null;
  const result = { id: job.id, conversation: job.conversation, text: event.text, files: event.files, hold };
  return { ...state, jobs, failure, results: [...state.results, result] };
}

function navigated(
  state: TurnState,
  { conversation, resume }: EventOf<"navigated">,
  options: TurnOptions,
): TurnState {
  if (conversation === state.conversation) return state;
  const left = { ...holdResults(state, "left"), conversation, failure: null, pause: null };
  if (!resume || state.halted) return { ...left, steps: 0, stepsBefore: state.steps };
  const steps = state.stepsBefore + state.steps;
  const waiting = left.results.findLast(
    (result) => result.conversation === conversation && result.hold === "left",
  );
  return {
    ...setHold(left, waiting?.id, options.autoSend && steps >= options.stepLimit ? "step-limit" : null),
    steps,
  };
}

function sendRequested(before: TurnState, { resultId, here }: EventOf<"send-requested">): TurnState {
  const { conversation } = before;
  const results = before.results.map((result) =>
    here && result.id === resultId ? { ...result, conversation } : result,
  );
  const state = { ...before, results };
  const result = results.find(({ id }) => id === resultId);
  if (result?.conversation !== conversation) return before;
  if (state.delivery?.resultId === resultId && state.delivery.stage === "sending") return state;
  const released = setHold(holdResults(state, "user-sent"), resultId, null);
  const afresh = result.hold === null ? {} : { steps: 0, failure: null, pause: null };
  return { ...released, ...afresh, halted: false, delivery: { resultId, stage: "sending" } };
}

function stopped(state: TurnState): TurnState {
  return {
    ...holdResults(state, "stopped"),
    halted: true,
    sends: state.sends.map((send) => ({ ...send, stopped: true })),
    jobs: state.jobs.slice(0, 1).map((job) => ({ ...job, hold: "stopped" })),
  };
}

function apply(state: TurnState, event: TurnEvent, options: TurnOptions): TurnState {
  const { delivery } = state;
  switch (event.type) {
    case "sent":
      return sent(state, event);
    case "arrived":
      return {
        ...state,
        sends: state.sends.map((send) => (send.id === event.sendId ? { ...send, arrived: true } : send)),
      };
    case "answered":
      return answered(state, event, options);
    case "run-requested": {
      if (state.jobs.length > 0) return state;
      const job = { id: event.jobId, conversation: state.conversation, blocks: [event.code], hold: null };
      return {
        ...holdResults(withoutCorrections(state, state.conversation), "cancelled"),
        jobs: [job],
        halted: false,
        steps: 1,
        failure: null,
        pause: null,
      };
    }
    case "run-finished":
      return runFinished(state, event, options);
    case "countdown-elapsed":
      return delivery?.resultId === event.resultId && delivery.stage === "countdown"
        ? { ...state, delivery: { ...delivery, stage: "sending" } }
        : state;
    case "send-requested":
      return sendRequested(state, event);
    case "delivery-ended":
      return delivery?.resultId === event.resultId
        ? { ...setHold(state, event.resultId, event.hold), delivery: null }
        : state;
    case "discarded":
      return without(state, event.resultId);
    case "restored": {
      const carried = state.sends.map(({ carries }) => carries);
      const known = new Set([...state.results, ...state.jobs, ...carried].map((item) => item?.id));
      const restored = event.results
        .filter(({ id }) => !known.has(id))
        .map((result) => ({ ...result, hold: "reloaded" as const }));
      return { ...state, results: [...restored, ...state.results] };
    }
    case "navigated":
      return navigated(state, event, options);
    case "cancelled":
      return holdResults(state, "cancelled");
    case "stopped":
      return stopped(state);
    case "dismissed":
      return { ...state, pause: null };
  }
}

function withNextDelivery(state: TurnState, { autoSend, delaySeconds }: TurnOptions): TurnState {
  const result = state.results.find(({ hold }) => hold === null);
  if (state.delivery || !result) return state;
  // The model is answering something else, or another job will have a result of its own.
  const busy = [...state.sends, ...state.jobs].some(
    ({ conversation }) => conversation === state.conversation,
  );
  if (busy) return holdResults(state, "user-sent");
  const automatic: Delivery["stage"] = delaySeconds > 0 ? "countdown" : "sending";
  return { ...state, delivery: { resultId: result.id, stage: autoSend ? automatic : "filling" } };
}

/** The ids of the results that the site is not known to have. */
function unsettled({ results, sends }: TurnState): string[] {
  const underWay = sends.flatMap(({ carries, arrived }) => (carries && !arrived ? carries : []));
  return [...results, ...underWay].map(({ id }) => id);
}

function effectsOf(before: TurnState, after: TurnState, event: TurnEvent): TurnEffect[] {
  const effects: TurnEffect[] = [];
  const [job] = after.jobs;
  if (job && job.id !== before.jobs[0]?.id) effects.push({ type: "run", job });
  if (job && event.type === "stopped") effects.push({ type: "abort", jobId: job.id });
  const [was, is] = [unsettled(before), unsettled(after)];
  for (const resultId of was) if (!is.includes(resultId)) effects.push({ type: "settle", resultId });
  // A failure that the site did not word is a broken connection, which a reload itself can cause.
  if (event.type === "answered" && (event.detail || event.ending === "rate-limited"))
    for (const resultId of is) if (!was.includes(resultId)) effects.push({ type: "unsettle", resultId });
  if (after.delivery !== before.delivery) {
    const result = after.results.find(({ id }) => id === after.delivery?.resultId);
    effects.push(
      after.delivery && result
        ? { type: "deliver", stage: after.delivery.stage, result }
        : { type: "withdraw" },
    );
  }
  return effects;
}

export function advance(
  before: TurnState,
  event: TurnEvent,
  options: TurnOptions,
): { state: TurnState; effects: TurnEffect[] } {
  const state = withNextDelivery(apply(before, event, options), options);
  return { state, effects: effectsOf(before, state, event) };
}
