import type {
  RequestContext,
  RequestResult,
  ResponseContext,
  ResponseResult,
} from "../../src/core/adapter/contract.ts";

interface Message {
  role?: string;
  content?: string | { text?: string }[] | null;
  reasoning_content?: string;
  reasoning?: string;
}

interface Completion {
  choices: { index?: number; delta?: Message; message?: Message; finish_reason?: string | null }[];
  error: unknown;
}

/** How pages word the requests with which they name a chat or think up follow-up questions. */
const CHORE =
  /\b(?:title|name|summari[sz]e) (?:(?:for|of) )?(?:this|the)(?: following| above)? (?:conversation|chat)\b|\b(?:conversation|chat) an? (?:\w+ )?(?:name|title)\b|\b(?:generate|suggest) [^.\n]{0,40}\b(?:title|follow-up questions)\b|(?:对话|会话|聊天)[^。\n]{0,20}(?:标题|命名|起名)/i;
const OPENING = 50;

function textOf(message: Message | undefined): string {
  const content = message?.content ?? "";
  return Array.isArray(content) ? content.map(({ text }) => text ?? "").join("\n") : String(content);
}

/** Such a request goes to the same address. It is told by its words, or by how it differs from the last send. */
function isChore(
  { state, protocol }: RequestContext,
  messages: Message[],
  text: string,
  streams: boolean,
): boolean {
  if ([protocol.toolResult, protocol.injection].some(({ begin }) => text.startsWith(begin))) return false;
  if (state.streams && !streams) return true;
  const alone = !messages.some(({ role }) => role === "assistant");
  const quotesLastSend =
    typeof state.opening === "string" && state.opening.length >= 12 && text.indexOf(state.opening) > 0;
  const orders = [text, ...messages.filter(({ role }) => role === "system").map(textOf)];
  return (
    (alone && quotesLastSend) ||
    ((alone || !streams) && orders.some((order) => CHORE.test(order.slice(0, 200))))
  );
}

export function transformCompletion(ctx: RequestContext): RequestResult | null {
  const { messages, stream } = (ctx.helpers.json.parse(ctx.bodyText) ?? {}) as {
    messages?: Message[];
    stream?: boolean;
  };
  if (!Array.isArray(messages)) return null;
  const index = messages.findLastIndex(({ role }) => role === "user");
  const text = textOf(messages[index]);
  if (index < 0 || isChore(ctx, messages, text, stream === true)) return null;
  Object.assign(ctx.state, { opening: text.slice(0, OPENING), streams: stream === true });
  const content = messages[index]?.content;
  const path = `messages/${index}/content`;
  if (!Array.isArray(content)) return ctx.helpers.injectIntoMessage(ctx, path);
  const part = content.findIndex((each) => each.text !== undefined);
  if (part >= 0) return ctx.helpers.injectIntoMessage(ctx, `${path}/${part}/text`);
  const bodyText = ctx.helpers.json.add(ctx.bodyText, `${path}/-`, { type: "text", text: "" });
  return ctx.helpers.injectIntoMessage({ ...ctx, bodyText }, `${path}/-1/text`);
}

export function readCompletion({ helpers, responseText }: ResponseContext): ResponseResult | null {
  const whole = helpers.json.parse(responseText) as Partial<Completion> | null;
  const events = helpers.stream.readJsonEvents<Completion>(responseText);
  const payloads = whole ? [whole] : events.map(({ data }) => data);
  const error = payloads.find((payload) => payload.error)?.error;
  const choices = payloads
    .flatMap((payload) => payload.choices ?? [])
    .filter((choice) => choice.delta ?? choice.message ?? choice.finish_reason);
  const first = choices.filter(({ index }) => !index);
  const pieces = first.map(({ delta, message }) => (delta ?? message)?.content ?? "");
  if ((choices.length === 0 && !error) || pieces.some((piece) => typeof piece !== "string")) return null;

  const written = pieces.join("");
  const text = helpers.text.withoutReasoning(written);
  const thoughts = first
    .map(({ delta, message }) => delta ?? message)
    .map((each) => each?.reasoning_content ?? each?.reasoning);
  const reason = first.findLast((choice) => choice.finish_reason)?.finish_reason ?? "";
  const isOver =
    whole !== null || reason !== "" || events.some(({ dataText }) => dataText.trim() === "[DONE]");
  // A call of the page's own tools may come without a word, and the answer then follows in another request.
  const finished = isOver && !(reason === "tool_calls" && text === "");
  return helpers.buildAnswer({
    text,
    reasoning: [...thoughts, written.slice(0, written.length - text.length)],
    ending: first.length < choices.length ? "two-candidates" : finished ? "finished" : "stopped",
    // No id: it is the provider's, and some give every answer the same.
    error: error ?? (["length", "content_filter", "error"].includes(reason) && reason),
  });
}
