import type { Adapter, Frame, Helpers } from "../../src/core/adapter/contract.ts";

interface Block {
  id?: string;
  flags?: unknown;
  text?: { content?: string; flags?: unknown };
  think?: { content?: string };
}

interface Payload {
  op?: string;
  block?: Block;
  message?: { id?: string; role?: string; status?: string; blocks?: Block[] };
  done?: unknown;
  error?: unknown;
}

/** Messages show their images in the same way. */
const THUMBNAIL = ".image-thumbnail:not(.chat-content-item-user *, .segment-user *)";

function jsonOf(helpers: Helpers, { payload }: Frame): Payload | null {
  return helpers.json.parse(helpers.bytes.toText(payload)) as Payload | null;
}

function answerOf(payloads: Payload[]): unknown[] {
  const blocks = new Map<unknown, unknown[]>();
  const thinking = new Set<unknown>();
  for (const { op, block } of payloads) {
    if (!block?.text) continue;
    if (/thinking/i.test(String(block.text.flags ?? block.flags))) thinking.add(block.id);
    const { content } = block.text;
    if (op === "append" && blocks.has(block.id)) blocks.get(block.id)?.push(content);
    else if (content !== undefined) blocks.set(block.id, [content]);
  }
  return [...blocks].flatMap(([id, pieces]) => (thinking.has(id) ? [] : pieces));
}

export default {
  meta: {
    contractVersion: 2,
    adapterName: "Kimi",
    adapterVersion: "2026.12",
    capabilities: { requestInjection: "connect-frame", responseExtraction: "connect-frames" },
    hosts: ["www.kimi.com", "www.kimi.ai"],
    watch: [
      {
        url: "/kimi\\.gateway\\.chat\\.v\\w+\\.ChatService/Chat(\\?|$)",
        method: "POST",
        role: "send",
        bytes: true,
      },
    ],
    conversationIdPattern: "/chat/([\\w-]+)",
    busySelectors: [".send-button-container.stop"],
    reasoningSelectors: [".thinking-container"],
  },

  transformRequest(ctx) {
    const { bytes, frames, json, injectIntoMessage } = ctx.helpers;
    const [frame, ...more] = frames.read(ctx) ?? [];
    const sent = frame && more.length === 0 && bytes.toText(frame.payload);
    if (!sent) return null;
    const blocks = (json.parse(sent) as Payload | null)?.message?.blocks ?? [];
    const index = blocks.findIndex(({ text }) => text);
    // A long paste becomes a file, and may be all that there is.
    const onlyFiles = index < 0 && blocks.length > 0;
    const bodyText = onlyFiles ? json.add(sent, "message/blocks/-", { text: { content: "" } }) : sent;
    const result = injectIntoMessage({ ...ctx, bodyText }, `message/blocks/${index}/text/content`);
    return result?.bodyText
      ? { ...result, bodyBytes: frames.write(bytes.fromText(result.bodyText)) }
      : result;
  },

  extractResponse(ctx) {
    const { helpers } = ctx;
    const parsed = (helpers.frames.read(ctx) ?? []).map((frame) =>
      frame.payload.length > 0 ? jsonOf(helpers, frame) : {},
    );
    const payloads = parsed.filter((payload) => payload !== null);
    if (payloads.length < parsed.length || !payloads.some(({ op, block, error }) => op ?? block ?? error))
      return null;

    // The user's message is echoed too. A later change of its status names no role.
    const messages = payloads.flatMap(({ message }) => message ?? []);
    const echoed = messages.filter(({ role }) => role && role !== "assistant").map(({ id }) => id);
    const own = messages.filter(({ id }) => !echoed.includes(id));
    const status = own.findLast((message) => message.status)?.status ?? "";
    const finished = payloads.some(({ done }) => done) && !/CANCEL|STOP|ERROR|FAIL|TRUNCAT/.test(status);
    return helpers.buildAnswer({
      text: answerOf(payloads),
      reasoning: payloads.map(({ block }) => block?.think?.content),
      ending: finished ? "finished" : "stopped",
      id: own.findLast(({ id }) => id)?.id,
      error: payloads.find(({ error }) => error)?.error,
      citations: /<REF>[^\n]*?<\/REF>/,
    });
  },

  decorateBubbles: ({ helpers, root, protocol }) =>
    helpers.ui.decorateProtocolBubbles({
      root,
      protocol,
      userSelectors: [":is(.chat-content-item-user, .segment-user) .user-content"],
      assistantSelectors: [
        // Code can sit beside the Markdown, so a block may need the whole box.
        ":is(.chat-content-item-assistant, .segment-assistant) .segment-content-box",
        ":is(.chat-content-item-assistant, .segment-assistant) .markdown:not(.thinking-container *)",
      ],
    }),

  continueConversation: ({ helpers, continuationText }) =>
    helpers.plans.dom({
      composerText: continuationText,
      input: { selectors: [".chat-input-editor"], kind: "contenteditable" },
      send: { selectors: [".send-button-container:not(.stop)"] },
      attach: {
        // A pasted file is ignored.
        openSelectors: [".toolkit-trigger-btn"],
        selectors: ["input.hidden-input"],
        readySelectors: [`${THUMBNAIL}.success`],
        busySelectors: [`${THUMBNAIL}.loading`],
        failedSelectors: [`${THUMBNAIL}.error`],
        // The signs of other files are not known.
        accept: "image/*",
      },
    }),
} satisfies Adapter;
