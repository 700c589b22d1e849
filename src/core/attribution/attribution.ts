// What belongs to what on one page, as a pure function of the facts observed so far.
import type { Address } from "./address.ts";
import type { Fact } from "./facts.ts";
import { isSame } from "./marks.ts";
import {
  causeOf,
  inferredBefore,
  isStreaming,
  justActed,
  latestSend,
  NO_TRAFFIC,
  openPress,
  type Place,
  pressOf,
  repeatedBy,
  type SeenRequest,
  sendById,
  type TrackedSend,
  type Traffic,
} from "./requests.ts";
import { attend, count, followScreen, initialScreen, type Screen } from "./screen.ts";

const KEPT_SENDS = 20;
const KEPT_PATHS = 20;
/** How long after an answer seemed over a channel may still bring its block, unless the site shows that it is busy. */
const REVIVAL_MS = 120_000;

export interface Attribution {
  screen: Screen;
  traffic: Traffic;
}

type FactOf<Type extends Fact["type"]> = Extract<Fact, { type: Type }>;

export function initialAttribution(seed: string, address: Address): Attribution {
  return { screen: initialScreen(seed, address), traffic: NO_TRAFFIC };
}

function placeOn({ current, visit }: Screen, at: number): Place {
  return { at, conversation: current.id, visit };
}

export function requestById({ traffic }: Attribution, id: string): SeenRequest | undefined {
  return traffic.requests.find((request) => request.id === id);
}

/** The conversation that a request speaks in. The one on screen may have been given its stored id since. */
export function conversationFor({ screen, traffic }: Attribution, request: SeenRequest): string {
  const earlier = repeatedBy(traffic, request) ?? inferredBefore(traffic, request);
  const place = pressOf(traffic, request) ?? request;
  return earlier?.conversation ?? (place.visit === screen.visit ? screen.current.id : place.conversation);
}

function changeRequests(
  traffic: Traffic,
  change: (request: SeenRequest) => Partial<SeenRequest> | false,
): Traffic {
  return { ...traffic, requests: traffic.requests.map((request) => ({ ...request, ...change(request) })) };
}

function changeSend(traffic: Traffic, id: string, change: Partial<TrackedSend>): Traffic {
  return { ...traffic, sends: traffic.sends.map((send) => (send.id === id ? { ...send, ...change } : send)) };
}

function requested({ screen, traffic }: Attribution, fact: FactOf<"requested">, now: number): Traffic {
  const press = openPress(traffic, now);
  const follows = press && (press.visit === screen.visit || fact.carriesPress);
  const request: SeenRequest = {
    ...placeOn(screen, now),
    id: fact.id,
    path: fact.path,
    press: follows ? press.number : null,
    action: traffic.action,
    sendId: null,
    streaming: false,
  };
  const carried = press && fact.carriesPress ? { ...press, carried: true } : traffic.press;
  return { ...traffic, press: carried, requests: [...traffic.requests, request] };
}

function identified(
  state: Attribution,
  { id, recognised, text }: FactOf<"identified">,
  now: number,
): Attribution {
  const { screen, traffic } = state;
  const request = requestById(state, id);
  if (!request || request.sendId !== null) return state;
  const sendPaths = [...new Set([request.path, ...traffic.sendPaths])].slice(0, KEPT_PATHS);
  const inferred = recognised && inferredBefore(traffic, request);
  if (inferred) {
    // What was taken for this send a moment ago was only a request for its title, or the like.
    const moved = changeRequests(traffic, (other) =>
      other === request ? { sendId: inferred.id } : other.sendId === inferred.id && { sendId: null },
    );
    return { screen, traffic: { ...changeSend(moved, inferred.id, { recognised }), sendPaths } };
  }

  const press = pressOf(traffic, request);
  const cause = causeOf(traffic, request);
  const onScreen = conversationFor(state, request) === screen.current.id;
  const attended = onScreen && !press ? attend(screen, cause === "user", now) : screen;
  const conversation = onScreen ? attended.current.id : conversationFor(state, request);
  const sendCount = traffic.sendCount + 1;
  const sendId = `${screen.seed}s${sendCount}`;
  const send: TrackedSend = {
    id: sendId,
    at: request.at,
    conversation,
    recognised,
    press,
    cause,
    stage: "waiting",
    refused: false,
    lapse: null,
  };
  return {
    screen: count(attended, conversation, "sends", text ?? press?.text ?? ""),
    traffic: {
      ...changeRequests(traffic, (other) => other === request && { sendId }),
      press: press ? { ...press, claimed: true } : traffic.press,
      sends: [...traffic.sends, send].slice(-KEPT_SENDS),
      sendCount,
      sendPaths,
    },
  };
}

function answered(
  state: Attribution,
  { sendId, stage, text, refused }: FactOf<"answered">,
  now: number,
): Attribution {
  const { screen, traffic } = state;
  const send = sendById(traffic, sendId);
  if (!send || send.stage === "closed") return state;
  const lapse = { at: now, message: screen.page.user.at(-1) };
  return {
    screen: send.stage === "waiting" ? count(screen, send.conversation, "answers", text) : screen,
    traffic: changeSend(traffic, sendId, { stage, refused, lapse }),
  };
}

function followTraffic(before: Attribution, screen: Screen, fact: Fact, now: number): Traffic {
  const { traffic } = before;
  switch (fact.type) {
    case "acted":
      return { ...traffic, action: { at: now, kind: fact.action } };
    case "pressed": {
      const number = (traffic.press?.number ?? 0) + 1;
      const rewound =
        before.screen.newestAtAction !== null &&
        !screen.page.user.some((mark) => isSame(mark, before.screen.newestAtAction));
      return {
        ...traffic,
        press: { ...fact.press, ...placeOn(screen, now), number, rewound, claimed: false, carried: false },
      };
    }
    case "requested":
      return requested(before, fact, now);
    case "streaming":
      return changeRequests(traffic, ({ id }) => id === fact.id && { streaming: true });
    case "ended":
      return { ...traffic, requests: traffic.requests.filter(({ id }) => id !== fact.id) };
    case "revived":
      return sendById(traffic, fact.sendId)?.stage === "lapsed"
        ? changeSend(traffic, fact.sendId, { stage: "waiting" })
        : traffic;
    default:
      return traffic;
  }
}

export function observe(state: Attribution, fact: Fact, now: number): Attribution {
  if (fact.type === "identified") return identified(state, fact, now);
  if (fact.type === "answered") return answered(state, fact, now);
  const screen = followScreen(state.screen, fact, now);
  return { screen, traffic: followTraffic(state, screen, fact, now) };
}

/** For a script that names no traffic: the send whose answer the response to another request may be. */
export function awaitingAnswerIn(
  { screen, traffic }: Attribution,
  request: SeenRequest,
): TrackedSend | undefined {
  const send = latestSend(traffic);
  if (send?.stage !== "waiting" || send.conversation !== screen.current.id) return undefined;
  // While a known send's own response is open, anything else is a title or a suggestion.
  const ownIsOpen = send.recognised && isStreaming(traffic, send, request);
  return request.at >= (send.press?.at ?? send.at) && !ownIsOpen ? send : undefined;
}

/** A click also brings a response with an answer in it when it opens an old chat, or sends a message that gets a title. */
export function followsClick({ screen, traffic }: Attribution, { action, at }: SeenRequest): boolean {
  const explainedUntil = Math.max(screen.enteredAt, latestSend(traffic)?.at ?? 0);
  return at > explainedUntil && justActed(action, explainedUntil, at);
}

/** For the same scripts: whether a request that they passed over is a send, if its response holds an answer. */
export function mayBeSend(state: Attribution, request: SeenRequest): boolean {
  const { screen, traffic } = state;
  if (request.visit !== screen.visit) return false;
  const looksLikeOne = request.streaming || traffic.sendPaths.includes(request.path);
  return pressOf(traffic, request) !== null || (followsClick(state, request) && looksLikeOne);
}

/** A channel may serve the whole account. What it brings after a message from elsewhere is not this send's. */
export function mayRevive(
  { screen }: Attribution,
  send: TrackedSend,
  siteIsBusy: boolean,
  now: number,
): boolean {
  const { lapse, conversation, stage } = send;
  if (stage !== "lapsed" || !lapse || conversation !== screen.current.id) return false;
  const newest = screen.page.user.at(-1);
  const spokenElsewhere = lapse.message && newest && !isSame(lapse.message, newest);
  return !spokenElsewhere && (siteIsBusy || now - lapse.at < REVIVAL_MS);
}
