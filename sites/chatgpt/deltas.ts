import type { AnswerEnding, Helpers, ResponseResult } from "../../src/core/adapter/contract.ts";

// The delta stream: patches to one message per slot. It can begin in a response and go on elsewhere.

interface Delta {
  p?: string;
  o?: string;
  c?: number;
  v?: unknown;
}

interface Message {
  id?: string;
  author?: { role?: string };
  recipient?: string;
  channel?: string | null;
  status?: string;
  content?: { content_type?: string; parts?: unknown[]; thoughts?: { content?: string }[] };
  metadata?: Record<string, unknown> & { finish_details?: { type?: string } };
}

interface Payload extends Delta {
  type: string;
  options: { topic_id?: string }[];
  message: Message;
  error: unknown;
}

export interface Decoder {
  slots: Record<string, { message?: Message; error?: unknown } | undefined>;
  /** A delta inherits whichever of these it leaves out. */
  last: { p: string; o: string; c: number };
  /** Where the answer goes on after a hand-off. */
  topics: string[];
  complete?: boolean;
  /** A piece of the answer is lost. */
  damaged?: boolean;
  error?: unknown;
}

const HIDDEN = [
  "is_visually_hidden_from_conversation",
  "is_message_fragment",
  "is_thinking_preamble_message",
];
export const CITATIONS = /\ue200[^\ue200\ue201]*\ue201/;

export function newDecoder(): Decoder {
  return { slots: {}, last: { p: "", o: "add", c: 0 }, topics: [] };
}

function applyDelta(
  helpers: Helpers,
  decoder: Decoder,
  path: string,
  operation: string,
  value: unknown,
): void {
  if (operation === "patch" && Array.isArray(value)) {
    for (const { p = "", o = "", v } of value as Delta[]) applyDelta(helpers, decoder, path + p, o, v);
  } else if (!helpers.json.patch(decoder.slots, operation, path, value)) {
    decoder.damaged ||= /^\d+(\/message(\/content(\/parts.*)?)?)?$/.test(path);
  }
}

/** True if this text hands the answer off, in which case its `[DONE]` ends nothing. */
export function decode(helpers: Helpers, decoder: Decoder, text: string): boolean {
  const events = helpers.stream.readJsonEvents<Payload>(text);
  decoder.damaged ||= events.length === 0 && /^data:/m.test(text);
  let handedOff = false;
  for (const { event, dataText, data } of events) {
    if (data.type === "stream_handoff") {
      handedOff = true;
      decoder.topics = data.options?.flatMap(({ topic_id }) => topic_id ?? []) ?? [];
    } else if (data.type === "message_stream_complete" || (dataText.trim() === "[DONE]" && !handedOff)) {
      decoder.complete = true;
    } else if (data.error) {
      decoder.error = data.error;
    } else if (!data.type && data.message) {
      // Without the delta encoding, each event holds a whole message.
      decoder.slots[`whole ${data.message.id}`] = data;
    } else if (!data.type && ("v" in data || "o" in data)) {
      const { p = decoder.last.p, o = decoder.last.o, c = decoder.last.c, v } = data;
      decoder.last = { p, o, c };
      applyDelta(helpers, decoder, c + p, o, v);
    } else if (event === "delta_encoding" && dataText.trim() !== '"v1"') {
      decoder.damaged = true;
    }
  }
  return handedOff;
}

function isAnswer({ author, recipient, channel, content, metadata }: Message): boolean {
  return (
    author?.role === "assistant" &&
    (recipient ?? "all") === "all" &&
    (channel ?? "final") === "final" &&
    ["text", "multimodal_text"].includes(content?.content_type ?? "") &&
    !HIDDEN.some((flag) => metadata?.[flag])
  );
}

/** `otherwise` is the ending of a stream that has not said that it is complete; `closed` goes by the message's status. */
export function answerOf(
  helpers: Helpers,
  decoder: Decoder,
  otherwise: AnswerEnding | "closed",
): ResponseResult | null {
  const slots = Object.values(decoder.slots);
  const error = decoder.error ?? slots.find((slot) => slot?.error)?.error;
  if (decoder.damaged || (slots.length === 0 && !error && decoder.topics.length === 0)) return null;
  // A resumed stream can bring a message again, in another slot.
  const byId = new Map(slots.flatMap((slot) => (slot?.message ? [[slot.message.id, slot.message]] : [])));
  const messages = [...byId.values()].filter(isAnswer);
  const last = messages.at(-1);
  const cutShort = /interrupted|max_tokens|partial/.test(
    `${last?.metadata?.finish_details?.type} ${last?.status}`,
  );
  const finished = !cutShort && (decoder.complete || last?.status === "finished_successfully");
  const texts = messages.map(({ content }) =>
    content?.parts?.filter((part) => typeof part === "string").join(""),
  );
  return helpers.buildAnswer({
    text: texts.filter(Boolean).join("\n\n"),
    reasoning: [...byId.values()]
      .filter(({ content }) => content?.content_type === "thoughts")
      .flatMap(({ content }) => content?.thoughts?.map((thought) => thought.content) ?? content?.parts),
    ending: decoder.complete || otherwise === "closed" ? (finished ? "finished" : "stopped") : otherwise,
    id: last?.id,
    error,
    citations: CITATIONS,
  });
}
