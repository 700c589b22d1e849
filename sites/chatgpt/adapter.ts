import type {
  Adapter,
  RequestContext,
  RequestResult,
  ResponseContext,
  ResponseResult,
} from "../../src/core/adapter/contract.ts";
import { CITATIONS } from "./deltas.ts";
import { newTurn, readSocket, readStream, STEER, type Turn } from "./hand-off.ts";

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
const NEW_COMPOSER = "form[data-chatgpt-composer] [data-composer-markdown]";
const FORM = ":is(form[data-chatgpt-composer], form:has(#prompt-textarea))";
const SEND_BUTTONS = [
  'form[data-chatgpt-composer] button[type="submit"]',
  '[data-testid="send-button"]',
  'form:has(#mobile-composer-prompt) button[type="submit"]',
];

function transformSignedOut({
  helpers,
  bodyText,
  injectionText,
  injectionMode,
}: RequestContext): RequestResult {
  const [field, start, value = ""] = /((?:^|&)prompt=)([^&]*)/.exec(bodyText) ?? [];
  if (!field) return { applied: false, isSend: true };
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
      { url: "/backend-api/f/steer_turn(\\?|$)", method: "POST", role: "send" },
      { url: "/unauth-mweb/conversation/updates(\\?|$)", method: "POST", role: "send" },
      { url: "/backend-(api|anon)/(f/)?conversation/resume(\\?|$)", role: "answer" },
      { url: "//ws\\.chatgpt\\.com/", method: "WS", role: "channel" },
    ],
    conversationIdPattern: "/u?c/([\\da-f-]{8,})",
    busySelectors: [
      '[data-testid="stop-button"]',
      // The newer layout's button has only a translated label.
      'form[data-chatgpt-composer] button[type="button"]:is([aria-label^="Stop"], [aria-label^="停止"])',
    ],
    composerLimit: 139000,
  },

  transformRequest(ctx) {
    const early = ctx.url.includes(SIGNED_OUT) ? undefined : [];
    // A message that steers a running answer may be answered by that answer, which must not lose its start.
    const running = ctx.url.includes(STEER) ? (ctx.state.turn as Turn | undefined) : undefined;
    ctx.state.turn = running && !running.over ? running : { ...newTurn(), early };
    if (ctx.url.includes(SIGNED_OUT)) return transformSignedOut(ctx);
    const messages = (ctx.helpers.json.parse(ctx.bodyText) as ChatRequest | null)?.messages ?? [];
    const message = messages.findLastIndex(({ author }) => author?.role === "user");
    const parts = messages[message]?.content?.parts;
    if (!parts) return { applied: false, isSend: true };
    // Images are parts too, and may be the only ones.
    const path = `messages/${message}/content/parts`;
    const part = parts.findIndex((each) => typeof each === "string");
    const bodyText = part < 0 ? ctx.helpers.json.add(ctx.bodyText, `${path}/-`, "") : ctx.bodyText;
    return ctx.helpers.injectIntoMessage({ ...ctx, bodyText }, `${path}/${part}`);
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

  continueConversation: ({ helpers, root, continuationText }) =>
    helpers.plans.dom({
      composerText: continuationText,
      input: {
        selectors: [NEW_COMPOSER, "#prompt-textarea", "#mobile-composer-prompt"],
        kind: "contenteditable",
        // The newer composer sends any other text as escaped Markdown.
        literalAttribute: root.querySelector(NEW_COMPOSER) ? "data-prompt-literal-paste" : undefined,
      },
      send: { selectors: SEND_BUTTONS, maxWaitMs: 15000 },
      attach: {
        selectors: [
          `${FORM} input[type="file"][accept="image/*"][multiple]:not([capture])`,
          "#upload-photos",
          "#upload-files",
          `${FORM} input[type="file"][multiple]:not([capture])`,
        ],
        // No sign of a finished upload is known, so this waits while Send is disabled or a tile shows progress.
        busySelectors: [
          `:is(${SEND_BUTTONS.join()}):is(:disabled, [aria-disabled="true"])`,
          '[data-composer-attachments] :is([role="progressbar"], [aria-busy="true"])',
        ],
        maxBytes: 512_000_000,
      },
    }),
} satisfies Adapter;
