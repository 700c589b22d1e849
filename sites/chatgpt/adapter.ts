import type {
  Adapter,
  RequestContext,
  RequestResult,
  ResponseContext,
  ResponseResult,
} from "../../src/core/adapter/contract.ts";
import { CITATIONS } from "./deltas.ts";
import { newTurn, readSocket, readStream } from "./hand-off.ts";

interface ChatRequest {
  messages?: { author?: { role?: string }; content?: { parts?: unknown[] } }[];
}

interface SignedOutLine {
  type: string;
  markdown: string;
  mode: string;
  messageId: string;
  status: string;
}

const SIGNED_OUT = "/unauth-mweb/";

function transformSignedOut({
  helpers,
  bodyText,
  injectionText,
  injectionMode,
}: RequestContext): RequestResult {
  const [field, start, value] = /((?:^|&)prompt=)([^&]+)/.exec(bodyText) ?? [];
  if (!field || !value) return { applied: false, isSend: true };
  const own = decodeURIComponent(value.replaceAll("+", " "));
  const text = encodeURIComponent(helpers.buildInjectedText(injectionText, own, injectionMode));
  return { applied: true, bodyText: bodyText.replace(field, () => start + text), requestMessagePreview: own };
}

function readSignedOut({ helpers, responseText }: ResponseContext): ResponseResult | null {
  const lines = helpers.stream.readJsonLines<SignedOutLine>(responseText);
  const error = lines.find(({ type }) => type === "error");
  const id = lines.findLast(({ type }) => type === "content")?.messageId;
  const contents = lines.filter(({ type, messageId }) => type === "content" && (messageId ?? id) === id);
  if (contents.length === 0 && !error) return null;
  const start = Math.max(
    0,
    contents.findLastIndex(({ mode }) => mode === "replace"),
  );
  return helpers.buildAnswer({
    text: contents.slice(start).map(({ markdown }) => markdown),
    ending: contents.at(-1)?.status === "complete" ? "finished" : "stopped",
    id,
    error,
    citations: CITATIONS,
  });
}

export default {
  meta: {
    contractVersion: 2,
    adapterName: "ChatGPT",
    adapterVersion: "2026.12",
    capabilities: { requestInjection: "json-body", responseExtraction: "sse-patches" },
    hosts: ["chatgpt.com"],
    watch: [
      { url: "/backend-(api|anon)/(f/)?conversation(\\?|$)", method: "POST", role: "send" },
      { url: "/unauth-mweb/conversation/updates(\\?|$)", method: "POST", role: "send" },
      { url: "/backend-(api|anon)/(f/)?conversation/resume(\\?|$)", role: "answer" },
      { url: "//ws\\.chatgpt\\.com/", method: "WS", role: "channel" },
    ],
    conversationIdPattern: "/c/([\\da-f-]{8,})",
    busySelectors: [
      '[data-testid="stop-button"]',
      // The newer layout's button has only a translated label.
      'form[data-chatgpt-composer] button[type="button"]:is([aria-label^="Stop"], [aria-label^="停止"])',
    ],
  },

  transformRequest(ctx) {
    ctx.state.turn = { ...newTurn(), early: ctx.url.includes(SIGNED_OUT) ? undefined : [] };
    if (ctx.url.includes(SIGNED_OUT)) return transformSignedOut(ctx);
    const messages = (ctx.helpers.json.parse(ctx.bodyText) as ChatRequest | null)?.messages ?? [];
    const message = messages.findLastIndex(({ author }) => author?.role === "user");
    // Images are parts too.
    const part = messages[message]?.content?.parts?.findIndex((each) => typeof each === "string");
    return part === undefined
      ? { applied: false, isSend: true }
      : ctx.helpers.injectIntoJson(ctx, `messages/${message}/content/parts/${part}`);
  },

  extractResponse(ctx) {
    if (ctx.channelId !== undefined) return readSocket(ctx);
    return ctx.url.includes(SIGNED_OUT) ? readSignedOut(ctx) : readStream(ctx);
  },

  decorateBubbles: ({ helpers, root, protocol }) =>
    helpers.ui.decorateProtocolBubbles({
      root,
      protocol,
      userSelectors: [
        // In each list: the layout since 2026-09, the one before it, and the signed-out page.
        "[data-user-message-bubble]",
        '[data-message-author-role="user"]',
        'li[data-message-role="user"]',
      ],
      assistantSelectors: [
        '[data-markdown-text-style="assistant-message"]',
        '[data-message-author-role="assistant"] .markdown',
        'li[data-message-role="assistant"]',
      ],
    }),

  continueConversation: ({ helpers, continuationText }) =>
    helpers.plans.dom({
      composerText: continuationText,
      input: {
        selectors: [
          "form[data-chatgpt-composer] [data-composer-markdown]",
          "#prompt-textarea",
          "#mobile-composer-prompt",
        ],
        kind: "contenteditable",
      },
      send: {
        selectors: [
          'form[data-chatgpt-composer] button[type="submit"]',
          '[data-testid="send-button"]',
          'form:has(#mobile-composer-prompt) button[type="submit"]',
        ],
        maxWaitMs: 15000,
      },
    }),
} satisfies Adapter;
