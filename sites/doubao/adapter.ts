import type { Adapter, JsonEvent } from "../../src/core/adapter/contract.ts";

const TEXT_BLOCK = 10000;
const REPLACE = 2;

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

/** The pieces of the top-level text blocks. Text under a parent is thinking; `tts_content` is a second copy. */
function answerOf(events: JsonEvent<Payload>[]): unknown[] | null {
  const blocks = new Map<unknown, { nested: boolean; pieces: unknown[] }>();
  let latest: unknown[] | undefined;
  for (const { event, data } of events) {
    if (event === "CHUNK_DELTA" && data.text) {
      if (!latest) return null;
      latest.push(data.text);
    }
    const holders =
      event === "STREAM_MSG_NOTIFY"
        ? [data.content]
        : event === "STREAM_CHUNK"
          ? data.patch_op?.map((op) => op.patch_value)
          : [];
    for (const block of holders?.flatMap((holder) => holder?.content_block ?? []) ?? []) {
      if (block.block_type !== TEXT_BLOCK) continue;
      const known = blocks.get(block.block_id) ?? { nested: Boolean(block.parent_id), pieces: [] };
      const text = block.content?.text_block?.text;
      if (block.patch_type === REPLACE && text !== undefined) known.pieces = [];
      known.pieces.push(text);
      blocks.set(block.block_id, known);
      latest = known.pieces;
    }
  }
  return [...blocks.values()].flatMap(({ nested, pieces }) => (nested ? [] : pieces));
}

export default {
  meta: {
    contractVersion: 2,
    adapterName: "Doubao",
    adapterVersion: "2026.12",
    capabilities: { requestInjection: "json-body", responseExtraction: "sse" },
    hosts: ["www.doubao.com"],
    watch: [{ url: "//[^/]+/chat/completion(\\?|$)", method: "POST", role: "send" }],
    conversationIdPattern: "/chat/(\\d+)",
    newChatPath: "/chat/",
    busySelectors: ['[class*="break-btn-"]'],
  },

  transformRequest(ctx) {
    const body = ctx.helpers.json.parse(ctx.bodyText) as ChatRequest | null;
    const messages = body?.messages ?? [];
    // Attachments are blocks too, and may have messages of their own.
    const isText = (block: Block): boolean => block.block_type === TEXT_BLOCK;
    const message = messages.findLastIndex(({ content_block }) => content_block?.some(isText));
    const block = messages[message]?.content_block?.findIndex(isText);
    if (block !== undefined)
      return ctx.helpers.injectIntoJson(
        ctx,
        `messages/${message}/content_block/${block}/content/text_block/text`,
      );
    // The page also calls this address as it opens, for an earlier conversation.
    return messages.length > 0 || body?.option?.is_regen ? { applied: false, isSend: true } : null;
  },

  extractResponse({ helpers, responseText }) {
    const events = helpers.stream.readJsonEvents<Payload>(responseText);
    const text = answerOf(events);
    if (!text || !events.some(({ event }) => /^(SSE_ACK|STREAM_)/.test(event))) return null;
    const error = events.find(({ event }) => event === "STREAM_ERROR")?.data;
    return helpers.buildAnswer({
      text,
      ending: events.some(({ event, data }) => event === "SSE_REPLY_END" && data.end_type === 1)
        ? "finished"
        : "stopped",
      id: events.find(({ event }) => event === "STREAM_MSG_NOTIFY")?.data.meta?.message_id,
      error: error?.error_msg || error,
    });
  },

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
    }),
} satisfies Adapter;
