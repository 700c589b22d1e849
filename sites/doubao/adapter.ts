import type {
  Adapter,
  JsonEvent,
  RequestContext,
  RequestResult,
  ResponseContext,
  ResponseResult,
} from "../../src/core/adapter/contract.ts";

const TEXT_BLOCK = 10000;
const REPLACE = 2;
const FILES = '[data-testid="attachment_area"]:not([data-message-id] *)';
const MASK = '[class*="loadingMask-"]';

interface Block {
  block_type?: number;
  block_id?: string;
  parent_id?: string;
  patch_type?: number;
  content?: { text_block?: { text?: string } };
}

interface Blocks {
  content_block?: Block[];
}

interface ChatRequest {
  messages?: Blocks[];
  option?: { is_regen?: boolean };
}

interface Payload {
  content: Blocks;
  patch_op: { patch_value?: Blocks }[];
  text: string;
  meta: { message_id?: string };
  end_type: number;
  error_msg: string;
}

/** An answer's text blocks by id. Text under a parent is thinking. */
interface Reply {
  id?: string;
  blocks: Record<string, { nested: boolean; pieces: unknown[] }>;
  /** The block that a bare delta continues. */
  latest?: string;
}

const HAND_OVER = "/chat/async/chunk_stream";

/** False if a piece has no block. `tts_content` is a second copy, and is left out. */
function collect(reply: Reply, events: JsonEvent<Payload>[]): boolean {
  for (const { event, data } of events) {
    if (event === "CHUNK_DELTA" && data.text) {
      const latest = reply.blocks[reply.latest ?? ""];
      if (!latest) return false;
      latest.pieces.push(data.text);
    }
    const holders =
      event === "STREAM_MSG_NOTIFY"
        ? [data.content]
        : event === "STREAM_CHUNK"
          ? data.patch_op?.map((op) => op.patch_value)
          : [];
    for (const block of holders?.flatMap((holder) => holder?.content_block ?? []) ?? []) {
      if (block.block_type !== TEXT_BLOCK) continue;
      // A bare number as key would change the blocks' order.
      const key = `block ${block.block_id}`;
      const known = reply.blocks[key] ?? { nested: Boolean(block.parent_id), pieces: [] };
      const text = block.content?.text_block?.text;
      if (block.patch_type === REPLACE && text !== undefined) known.pieces = [];
      known.pieces.push(text);
      reply.blocks[key] = known;
      reply.latest = key;
    }
  }
  return true;
}

function transformChat(ctx: RequestContext): RequestResult | null {
  const { json, injectIntoMessage } = ctx.helpers;
  const body = json.parse(ctx.bodyText) as ChatRequest | null;
  const messages = body?.messages ?? [];
  // The page also calls this address as it opens, for an earlier conversation.
  if (messages.length === 0 && !body?.option?.is_regen) return null;
  ctx.state.handedOver = undefined;
  // Attachments are blocks too, and may have messages of their own.
  const isText = (block: Block): boolean => block.block_type === TEXT_BLOCK;
  const message = messages.findLastIndex(({ content_block }) => content_block?.some(isText));
  const block = messages[message]?.content_block?.findIndex(isText) ?? -1;
  if (block < 0 && body?.option?.is_regen) return { applied: false, isSend: true };
  const empty = { block_type: TEXT_BLOCK, content: { text_block: { text: "" } } };
  const bodyText = block < 0 ? json.add(ctx.bodyText, "messages/-1/content_block/-", empty) : ctx.bodyText;
  return injectIntoMessage(
    { ...ctx, bodyText },
    `messages/${message}/content_block/${block}/content/text_block/text`,
  );
}

function readReply({ helpers, url, responseText, state }: ResponseContext): ResponseResult | null {
  const events = helpers.stream.readJsonEvents<Payload>(responseText);
  const named = (name: string): Partial<Payload> | undefined =>
    events.find(({ event }) => event === name)?.data;
  const id = named("STREAM_MSG_NOTIFY")?.meta?.message_id;
  // The stream that a long task moves to either goes on, or starts the same message again.
  const before = url.includes(HAND_OVER) ? (state.handedOver as Reply | undefined) : undefined;
  const reply: Reply = before && (id === undefined || id !== before.id) ? before : { id, blocks: {} };
  state.handedOver = undefined;
  const isKnown = events.some(({ event }) => /^(SSE_|STREAM_|FETCH_STREAM|CHUNK_DELTA)/.test(event));
  if (!isKnown || !collect(reply, events)) return null;

  const error = named("STREAM_ERROR");
  const goesOn = named("FETCH_STREAM") && !url.includes(HAND_OVER);
  if (goesOn) state.handedOver = reply;
  const ended = events.some(({ event, data }) => event === "SSE_REPLY_END" && data.end_type === 1);
  const pieces = (thinking: boolean): unknown[] =>
    Object.values(reply.blocks).flatMap((block) => (block.nested === thinking ? block.pieces : []));
  return helpers.buildAnswer({
    text: pieces(false),
    reasoning: pieces(true),
    ending: goesOn ? "pending" : ended ? "finished" : "stopped",
    id: reply.id ?? id,
    error: error?.error_msg || error,
  });
}

export default {
  meta: {
    contractVersion: 2,
    adapterName: "Doubao",
    adapterVersion: "2026.12",
    capabilities: { requestInjection: "json-body", responseExtraction: "sse" },
    hosts: ["www.doubao.com"],
    watch: [
      { url: "//[^/]+/chat/completion(\\?|$)", method: "POST", role: "send" },
      { url: `${HAND_OVER}(\\?|$)`, role: "answer" },
    ],
    conversationIdPattern: "/chat/(\\d+)",
    newChatPath: "/chat/",
    busySelectors: ['[class*="break-btn-"]'],
  },

  transformRequest: transformChat,
  extractResponse: readReply,

  decorateBubbles: ({ helpers, root, protocol }) =>
    helpers.ui.decorateProtocolBubbles({
      root,
      protocol,
      userSelectors: [
        "[data-message-id].justify-end .bg-g-send-msg-bubble-bg",
        '[data-testid="send_message"] [data-testid="message_text_content"]',
      ],
      assistantSelectors: [
        "[data-message-id]:not(.justify-end) :is(.md-box-root, .flow-markdown-body)",
        '[data-testid="receive_message"] [data-testid="message_text_content"]',
      ],
    }),

  continueConversation: ({ helpers, continuationText }) =>
    helpers.plans.dom({
      composerText: continuationText,
      input: {
        selectors: [
          '#input-engine-container :is(textarea[data-testid="chat_input_input"], textarea.semi-input-textarea, .tiptap.ProseMirror)',
        ],
        kind: "textarea",
      },
      send: { selectors: ["#flow-end-msg-send"] },
      attach: {
        selectors: ['input[type="file"][accept*="png"]'],
        readySelectors: [
          `${FILES} [data-available="true"]`,
          // An image has no sign but the lack of a mask, and a file's own icon is an image too.
          `${FILES}:not(:has(${MASK})) img:not([data-available] *)`,
        ],
        busySelectors: [`${FILES} :is(${MASK}, [data-available="false"])`],
        maxFiles: 50,
        maxBytes: 100_000_000,
      },
    }),
} satisfies Adapter;
