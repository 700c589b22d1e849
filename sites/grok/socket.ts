import type {
  RequestContext,
  RequestResult,
  ResponseContext,
  ResponseResult,
} from "../../src/core/adapter/contract.ts";

interface SocketEvent {
  type?: string;
  event_id?: string;
  client_event_id?: string;
  response_id?: string;
  response?: { id?: string; status?: string };
  item?: { role?: string; x_grok?: { input_chunks?: { text?: unknown }[] }; content?: { type?: string }[] };
  chunk?: { text?: { text?: string; channel?: string }; metadata?: { rolloutId?: string } };
  delta?: string;
  text?: string;
  output?: { stream_error?: unknown };
  error?: unknown;
}

interface Turn {
  id: string;
  /** The answer's pieces by the agent that wrote them. The main one has no name, or is called Grok. */
  chunks: Record<string, unknown[]>;
  deltas: unknown[];
  whole?: string;
  thoughts: unknown[];
  /** The events of the send that it answers. */
  answers: string[];
  /** A second response answers the same send, side by side. */
  hasRival?: boolean;
  seen: Record<string, true>;
}

interface Memory {
  /** The events of the latest send, until a response names one. Absent until a frame has been sent. */
  sent?: string[];
  /** The message has left, and the `response.create` that belongs to it has not. */
  itemSent?: boolean;
  turn?: Turn;
}

export const CITATIONS = /<grok:render\b[^>]*?(?:\/>|>.*?<\/grok:render>)/s;

const WITH_MESSAGE = /^conversation\.(item\.create|queue\.add|(queue\.)?interject)$/;
const CHUNKS = "event/item/x_grok/input_chunks";
const PARTS = "event/item/content";

function eventOf({ helpers }: RequestContext | ResponseContext, frame: string): SocketEvent {
  return (helpers.json.parse(frame) as { event?: SocketEvent } | null)?.event ?? {};
}

function injectIntoItem(
  ctx: RequestContext,
  { x_grok, content }: NonNullable<SocketEvent["item"]>,
): RequestResult | null {
  const { json, injectIntoMessage } = ctx.helpers;
  const chunk = x_grok?.input_chunks?.findIndex(({ text }) => text) ?? -1;
  const part = content?.findIndex(({ type }) => type === "input_text") ?? -1;
  const [chunkPath, partPath] = [`${CHUNKS}/${chunk}/text/text`, `${PARTS}/${part}/text`];
  if (chunk >= 0) return injectIntoMessage(ctx, chunkPath, partPath);
  if (part >= 0) return injectIntoMessage(ctx, partPath);
  // Files alone: the text becomes the last item of the list that the page uses.
  const bodyText = x_grok?.input_chunks
    ? json.add(ctx.bodyText, `${CHUNKS}/-`, { text: { text: "" } })
    : json.add(ctx.bodyText, `${PARTS}/-`, { type: "input_text", text: "" });
  return injectIntoMessage({ ...ctx, bodyText }, x_grok?.input_chunks ? chunkPath : partPath);
}

export function transformFrame(ctx: RequestContext): RequestResult | null {
  const memory: Memory = ctx.state;
  const { type = "", event_id = "", item } = eventOf(ctx, ctx.bodyText);
  const isMessage = item?.role === "user";
  const { itemSent, sent = [] } = memory;
  memory.sent = sent;
  if (type !== "response.create" && !(WITH_MESSAGE.test(type) && isMessage)) return null;
  memory.itemSent = type === "conversation.item.create";
  if (itemSent && !isMessage) {
    sent.push(event_id);
    return null;
  }
  // An interjection may be answered by the response that is running. A queued message waits for its own.
  Object.assign(memory, { sent: [event_id], turn: type.endsWith(".interject") ? memory.turn : undefined });
  return item ? injectIntoItem(ctx, item) : { applied: false, isSend: true };
}

/** The turn that the event belongs to, if that is the one we wait for. */
function turnOf(
  memory: Memory,
  { type, response, response_id, client_event_id }: SocketEvent,
): Turn | undefined {
  const id = response_id ?? response?.id;
  const { sent, turn } = memory;
  const answersSend = type === "response.created" && sent?.some((each) => each === (client_event_id ?? each));
  const startsAlone = !sent && (!turn || type === "response.created");
  if (
    turn &&
    type === "response.created" &&
    id !== turn.id &&
    turn.answers.includes(client_event_id ?? "none")
  ) {
    turn.hasRival = true;
  } else if (id && id !== turn?.id && (answersSend || startsAlone)) {
    memory.turn = {
      id,
      chunks: {},
      deltas: [],
      thoughts: [],
      answers: sent ?? (client_event_id ? [client_event_id] : []),
      seen: {},
    };
    if (sent) memory.sent = [];
  }
  return (id ?? memory.turn?.id) === memory.turn?.id ? memory.turn : undefined;
}

function collect(turn: Turn, { type, event_id, chunk, delta, text }: SocketEvent): void {
  if (event_id && turn.seen[event_id]) return;
  if (event_id) turn.seen[event_id] = true;
  if (type === "response.chunk" && chunk?.text?.channel === "CHANNEL_ASSISTANT_RESPONSE") {
    const agent = chunk.metadata?.rolloutId ?? "";
    const key = /^grok$/i.test(agent) ? "" : agent;
    turn.chunks[key] ??= [];
    turn.chunks[key].push(chunk.text.text);
  }
  if (chunk?.text?.channel === "CHANNEL_ASSISTANT_THINKING") turn.thoughts.push(chunk.text.text);
  if (type === "response.reasoning_text.delta") turn.thoughts.push(delta);
  if (type === "response.output_text.delta") turn.deltas.push(delta);
  if (type === "response.output_text.done") turn.whole = text;
}

export function readFrame(ctx: ResponseContext): ResponseResult | null {
  const memory: Memory = ctx.state;
  const event = eventOf(ctx, ctx.chunkText ?? "");
  const turn = turnOf(memory, event);
  const error = event.type === "error" ? (event.error ?? event) : event.output?.stream_error;
  const refusesSend = error && !event.response_id && memory.sent?.length !== 0;
  if (refusesSend && !turn) return ctx.helpers.buildAnswer({ text: "", ending: "failed", error });
  if (!turn || !(error || event.type?.startsWith("response."))) return null;
  collect(turn, event);
  const isOver = Boolean(error) || event.type === "response.done";
  // The text is joined once, at the end, so that a frame costs the same however long the answer is.
  if (!isOver) return ctx.helpers.buildAnswer({ text: "", ending: "pending" });

  memory.turn = undefined;
  const agents = Object.values(turn.chunks);
  const main = turn.chunks[""] ?? (agents.length === 1 ? agents[0] : undefined);
  const status = event.response?.status ?? "";
  // An interjection that cancels the running response gets a new one.
  if (status.startsWith("cancel") && memory.sent?.length)
    return ctx.helpers.buildAnswer({ text: "", ending: "pending" });
  const ending = status !== "completed" ? "stopped" : turn.hasRival ? "two-candidates" : "finished";
  return ctx.helpers.buildAnswer({
    text: main ?? (turn.deltas.length > 0 ? turn.deltas : turn.whole),
    reasoning: turn.thoughts,
    ending,
    id: turn.id,
    error: error ?? (ending === "stopped" && !status.startsWith("cancel") && status),
    citations: CITATIONS,
  });
}
