import type {
  Adapter,
  RequestContext,
  RequestResult,
  ResponseContext,
  ResponseResult,
} from "../../src/core/adapter/contract.ts";
import { readTimeline } from "./timeline.ts";

interface Payload {
  type: string;
  index: number;
  message: { uuid?: string };
  content_block: { type?: string; text?: string };
  delta: { type?: string; text?: string; thinking?: string; stop_reason?: string };
  error: unknown;
}

/** Messages show their files in the same way. */
const THUMBNAIL = '[data-testid="file-thumbnail"]:not([data-testid="transcript-row"] *)';
const UPLOADING = '[aria-busy]:not([aria-busy="false"])';

/** Uploads, and long pastes, which travel as text of their own. */
const FILE_PATHS = ["2.4", "2.15"];

function transformAction({
  helpers,
  bodyBytes,
  injectionText,
  injectionMode,
  state,
}: RequestContext): RequestResult | null {
  const answerId = helpers.protobuf.text(bodyBytes, "2.2");
  const own = helpers.protobuf.text(bodyBytes, "2.3");
  state.awaited ??= "";
  // Warm-up, Stop and settings name no coming answer. A retry does, but has no text and no file.
  if (!bodyBytes || !answerId) return null;
  Object.assign(state, { awaited: answerId, groups: {}, blocks: {}, thought: "" });
  const hasFiles = FILE_PATHS.some((path) => helpers.protobuf.messages(bodyBytes, path).length > 0);
  if (own === null && !hasFiles) return { applied: false, isSend: true };
  const rewritten = helpers.protobuf.setText(
    bodyBytes,
    "2.3",
    helpers.buildInjectedText(injectionText, own ?? "", injectionMode),
  );
  return rewritten && { applied: true, bodyBytes: rewritten, requestMessagePreview: own ?? "" };
}

function readCompletion({ helpers, responseText }: ResponseContext): ResponseResult | null {
  const payloads = helpers.stream.readJsonEvents<Payload>(responseText).map(({ data }) => data);
  const ofType = (type: string): Partial<Payload> | undefined =>
    payloads.findLast((payload) => payload.type === type);
  if (!["message_start", "content_block_delta", "error"].some(ofType)) return null;
  const notText = payloads
    .filter(({ content_block }) => content_block && content_block.type !== "text")
    .map(({ index }) => index);
  const reason = ofType("message_delta")?.delta?.stop_reason ?? "";
  return helpers.buildAnswer({
    text: payloads
      .filter(({ index }) => !notText.includes(index))
      .map(({ content_block, delta }) => (delta?.type === "text_delta" ? delta.text : content_block?.text)),
    reasoning: payloads.map(({ delta }) => delta?.thinking),
    ending: ofType("message_stop") && !reason.includes("cancel") ? "finished" : "stopped",
    id: ofType("message_start")?.message?.uuid,
    error: ofType("error")?.error ?? (["max_tokens", "refusal"].includes(reason) && reason),
  });
}

export default {
  meta: {
    contractVersion: 2,
    adapterName: "Claude",
    adapterVersion: "2026.12",
    capabilities: { requestInjection: "protobuf-or-json", responseExtraction: "connect-or-sse" },
    hosts: ["claude.ai"],
    watch: [
      { url: "ConversationService/PerformAction(\\?|$)", method: "POST", role: "send", bytes: true },
      { url: "ConversationService/StreamTimeline(\\?|$)", role: "channel", bytes: true },
      { url: "/chat_conversations/[^/]+/(retry_)?completion2?(\\?|$)", method: "POST", role: "send" },
    ],
    conversationIdPattern: "/chat/([\\w-]+)",
    newChatPath: "/new",
    busySelectors: ['[data-testid="chat-input-stop"]', '[data-is-streaming="true"]'],
    // Reported for free accounts. Paid ones take more.
    composerLimit: 12000,
  },

  transformRequest(ctx) {
    if (ctx.url.includes("PerformAction")) return transformAction(ctx);
    // This answer comes in the response, so nothing on a timeline may be taken for it.
    ctx.state.awaited = "";
    const isRetry = ctx.url.includes("/retry_completion");
    return (isRetry ? ctx.helpers.injectIntoJson : ctx.helpers.injectIntoMessage)(ctx, "prompt");
  },

  extractResponse(ctx) {
    if (ctx.url.includes("PerformAction")) return null;
    return ctx.url.includes("StreamTimeline") ? readTimeline(ctx) : readCompletion(ctx);
  },

  decorateBubbles: ({ helpers, root, protocol }) =>
    helpers.ui.decorateProtocolBubbles({
      root,
      protocol,
      userSelectors: ['[data-testid="user-message"]'],
      assistantSelectors: [
        '[data-testid="assistant-message"] :is(.standard-markdown, [data-perf-reply-text])',
        '[data-testid="assistant-message"]',
        ".font-claude-response",
      ],
    }),

  continueConversation: ({ helpers, continuationText }) =>
    helpers.plans.dom({
      composerText: continuationText,
      input: { selectors: ['[data-testid="chat-input"]'], kind: "contenteditable" },
      send: { selectors: ['[data-testid="chat-input-send"]'] },
      attach: {
        selectors: ['input[data-testid="file-upload"]'],
        readySelectors: [`${THUMBNAIL}:not(${UPLOADING})`],
        busySelectors: [THUMBNAIL + UPLOADING],
      },
    }),
} satisfies Adapter;
