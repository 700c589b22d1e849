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

function eventOf({ helpers }: RequestContext | ResponseContext, frame: string): SocketEvent {
  return (helpers.json.parse(frame) as { event?: SocketEvent } | null)?.event ?? {};
}

export function transformFrame(ctx: RequestContext): RequestResult | null {
  const memory: Memory = ctx.state;
  const { type, event_id = "", item } = eventOf(ctx, ctx.bodyText);
  const isMessage = item?.role === "user";
  const { itemSent, sent = [] } = memory;
  memory.sent = sent;
  if (type !== "response.create" && !(type === "conversation.item.create" && isMessage)) return null;
  memory.itemSent = type !== "response.create";
  if (itemSent && !isMessage) {
    sent.push(event_id);
    return null;
  }
  Object.assign(memory, { sent: [event_id], turn: undefined });
  const chunk = item?.x_grok?.input_chunks?.findIndex(({ text }) => text) ?? -1;
  const part = item?.content?.findIndex((each) => each.type === "input_text") ?? -1;
  const paths = [
    `event/item/x_grok/input_chunks/${chunk}/text/text`,
    `event/item/content/${part}/text`,
  ] as const;
  return chunk >= 0 ? ctx.helpers.injectIntoJson(ctx, ...paths) : ctx.helpers.injectIntoJson(ctx, paths[1]);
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
  if (id && id !== turn?.id && (answersSend || startsAlone)) {
    memory.turn = { id, chunks: {}, deltas: [], seen: {} };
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
  const ending = status === "completed" ? "finished" : "stopped";
  return ctx.helpers.buildAnswer({
    text: main ?? (turn.deltas.length > 0 ? turn.deltas : turn.whole),
    ending,
    id: turn.id,
    error: error ?? (ending === "stopped" && !status.startsWith("cancel") && status),
    citations: CITATIONS,
  });
}
