import type { Helpers, ResponseContext, ResponseResult } from "../../src/core/adapter/contract.ts";
import { answerOf, type Decoder, decode, newDecoder } from "./deltas.ts";

// The account's socket carries every chat. Only the topic that this tab's response named is read.

interface Envelope {
  topic_id?: string;
  reply?: { catchups?: Envelope[] };
  payload?: { type?: string; payload?: { type?: string; stream_item_id?: string; encoded_item?: string } };
}

export interface Turn {
  decoder: Decoder;
  /** The start of an event whose end is in a later item. */
  rest: string;
  seen: Record<string, true>;
  /** What the socket brings while the response, which names the topic, is still open. */
  early?: Envelope[];
  over?: boolean;
}

export const STEER = "/steer_turn";
const MAX_EARLY = 5000;

export function newTurn(): Turn {
  return { decoder: newDecoder(), rest: "", seen: {} };
}

function readEnvelopes(helpers: Helpers, turn: Turn, envelopes: Envelope[]): ResponseResult | null {
  const own = envelopes.filter(({ topic_id }) => turn.decoder.topics.includes(topic_id ?? ""));
  if (own.length === 0 || turn.over) return null;
  let closed = false;
  for (const { payload } of own) {
    const { type, stream_item_id: id, encoded_item: text } = payload?.payload ?? {};
    closed ||= [type, payload?.type].some((each) => each === "done" || each === "conversation-turn-complete");
    if (type !== "stream-item" || !text || (id && turn.seen[id])) continue;
    if (id) turn.seen[id] = true;
    turn.rest += text;
    // An item usually ends with its event, and then not always with a blank line.
    const data = /^data:(.*)\s*$/.exec(turn.rest.trimEnd().split("\n").at(-1) ?? "")?.[1]?.trim() ?? "";
    if (data === "[DONE]" || helpers.json.parse(data) !== null) {
      decode(helpers, turn.decoder, turn.rest);
      turn.rest = "";
    }
  }
  turn.decoder.damaged ||= closed && /^data:/m.test(turn.rest);
  turn.over = closed || turn.decoder.complete;
  return answerOf(helpers, turn.decoder, closed ? "closed" : "pending");
}

export function readSocket({ helpers, chunkText, state }: ResponseContext): ResponseResult | null {
  const envelopes = ([helpers.json.parse(chunkText)].flat() as (Envelope | null)[])
    .flatMap((envelope) => envelope?.reply?.catchups ?? envelope ?? [])
    .filter((envelope) => envelope?.payload?.type?.startsWith("conversation-turn-"));
  const topic = envelopes[0]?.topic_id;
  // With no request seen there is no topic to go by, as in a recording of the socket alone.
  if (!state.turn && topic) state.turn = { ...newTurn(), decoder: { ...newDecoder(), topics: [topic] } };
  const turn = state.turn as Turn | undefined;
  if (!turn?.early) return turn ? readEnvelopes(helpers, turn, envelopes) : null;
  if (turn.early.length < MAX_EARLY) turn.early.push(...envelopes);
  return null;
}

/** A send's own response, or the one that resumes it. */
export function readStream({ helpers, url, responseText, state }: ResponseContext): ResponseResult | null {
  // A bare acknowledgement: the answer goes on where it began.
  if (
    url.includes(STEER) &&
    !/^data:/m.test(responseText) &&
    helpers.json.parse(responseText || "0") !== null
  )
    return helpers.buildAnswer({ text: "", ending: "pending" });
  const before = state.turn as Turn | undefined;
  const turn = (url.includes("/resume") && before) || newTurn();
  const early = before?.early ?? [];
  state.turn = turn;
  turn.early = undefined;
  const handedOff = decode(helpers, turn.decoder, responseText);
  turn.decoder.damaged ||= handedOff && early.length >= MAX_EARLY;
  const result =
    (handedOff && readEnvelopes(helpers, turn, early)) ||
    answerOf(helpers, turn.decoder, handedOff ? "pending" : "stopped");
  if (result?.ending === "finished") state.turn = newTurn();
  return result;
}
