import type { Adapter, ResponseContext, ResponseResult } from "../../src/core/adapter/contract.ts";
import { CITATIONS, readFrame, transformFrame } from "./socket.ts";

interface RestRecord {
  token?: string;
  isThinking?: boolean;
  messageTag?: string;
  error?: unknown;
  responseId?: string;
  modelResponse?: { message?: string; responseId?: string; partial?: boolean };
}

interface RestLine {
  result: RestRecord & { response?: RestRecord };
  error: unknown;
}

/** The composer for some seconds after loading, and on some accounts for good. */
const TEXTAREA = 'textarea[aria-label="Ask Grok anything"]';

function readRest({ helpers, responseText }: ResponseContext): ResponseResult | null {
  const lines = helpers.stream.readJsonLines<RestLine>(responseText);
  const records = lines.flatMap(({ result }) => result?.response ?? result ?? []);
  const error = [...lines, ...records].find((each) => each.error)?.error;
  const closing = records.findLast(({ modelResponse }) => modelResponse)?.modelResponse;
  if (!error && !closing && !records.some(({ token }) => token !== undefined)) return null;
  const tokens = records.filter(
    ({ isThinking, messageTag }) => !isThinking && (messageTag ?? "final") === "final",
  );
  return helpers.buildAnswer({
    text: closing?.message || tokens.map(({ token }) => token),
    reasoning: records.map(({ isThinking, token }) => isThinking && token),
    ending: closing && !closing.partial ? "finished" : "stopped",
    id: closing?.responseId ?? tokens.findLast(({ responseId }) => responseId)?.responseId,
    error,
    citations: CITATIONS,
  });
}

export default {
  meta: {
    contractVersion: 2,
    adapterName: "Grok",
    adapterVersion: "2026.12",
    capabilities: { requestInjection: "json-body", responseExtraction: "websocket" },
    hosts: ["grok.com"],
    watch: [
      { url: "/ws/mgw/", method: "WS", role: "send" },
      { url: "/ws/mgw/", method: "WS", role: "channel" },
      { url: "/rest/app-chat/conversations/(new|[^/]+/responses)(\\?|$)", method: "POST", role: "send" },
      { url: "/rest/app-chat/conversations/reconnect-response", role: "answer" },
    ],
    conversationIdPattern: "/c/([\\w-]+)",
    busySelectors: ['button[aria-label="Stop model response"]'],
  },

  transformRequest(ctx) {
    if (ctx.source === "websocket") return transformFrame(ctx);
    // This answer comes in the response, so nothing on the socket may be taken for it.
    Object.assign(ctx.state, { sent: [], turn: undefined });
    const { isRegenRequest } = (ctx.helpers.json.parse(ctx.bodyText) ?? {}) as { isRegenRequest?: boolean };
    return (isRegenRequest ? ctx.helpers.injectIntoJson : ctx.helpers.injectIntoMessage)(ctx, "message");
  },

  extractResponse: (ctx) => (ctx.url.includes("/ws/mgw/") ? readFrame(ctx) : readRest(ctx)),

  decorateBubbles: ({ helpers, root, protocol }) =>
    helpers.ui.decorateProtocolBubbles({
      root,
      protocol,
      userSelectors: ['[data-testid="user-message"]', '[id^="response-"].items-end .message-bubble'],
      assistantSelectors: [
        ':is([data-testid="assistant-message"], [id^="response-"].items-start) .response-content-markdown',
      ],
    }),

  continueConversation: ({ helpers, continuationText }) =>
    helpers.plans.dom({
      composerText: continuationText,
      input: {
        selectors: ['[data-testid="chat-input"] [contenteditable="true"]', TEXTAREA],
        kind: "contenteditable",
      },
      // Stop is known only by its English label. In other languages the wait for Send covers the answer's tail.
      send: {
        selectors: ['button[data-testid="chat-submit"]', `form:has(${TEXTAREA}) button[type="submit"]`],
        maxWaitMs: 15000,
      },
    }),
} satisfies Adapter;
