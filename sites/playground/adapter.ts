import type { Adapter, AnswerEnding } from "../../src/core/adapter/contract.ts";

// The adapter for the local playground. It names no host, because 127.0.0.1 serves many other pages:
// `chat-plus try` installs it the way a user's own script is installed.

interface ChatRequest {
  /** Absent on Regenerate. */
  message?: string;
}

interface ChatEvent {
  answerId?: string;
  text?: string;
  ending?: AnswerEnding;
  detail?: string;
}

export default {
  meta: {
    contractVersion: 2,
    adapterName: "Playground",
    adapterVersion: "1",
    capabilities: {
      requestInjection: "json-body",
      responseExtraction: "sse",
      protocolCards: "helper",
      autoContinuation: "dom-plan",
    },
    watch: [{ url: "/api/chat$", method: "POST", role: "send" }],
    conversationIdPattern: "/c/([\\w-]+)",
    busySelectors: ['button[aria-label="Stop"]'],
  },

  transformRequest(ctx) {
    const body = ctx.helpers.json.parse(ctx.bodyText) as ChatRequest | null;
    if (!body) return null;
    // Regenerate carries no text, yet it brings an answer.
    if (typeof body.message !== "string") return { applied: false, isSend: true };
    const message = ctx.helpers.buildInjectedText(ctx.injectionText, body.message, ctx.injectionMode);
    return {
      applied: true,
      bodyText: JSON.stringify({ ...body, message }),
      requestMessagePath: "message",
      requestMessagePreview: body.message,
    };
  },

  extractResponse(ctx) {
    const events = ctx.helpers.stream
      .readSseEvents(ctx.responseText)
      .map((event) => (event.json ?? {}) as ChatEvent);
    const answerId = events[0]?.answerId;
    if (!answerId) return null;
    const last = events.at(-1);
    return {
      matched: true,
      answerId,
      responseContentPreview: events.map((event) => event.text ?? "").join(""),
      // Stop aborts the request, so the stream never gets its closing event.
      ending: last?.ending ?? "stopped",
      endingDetail: last?.detail,
    };
  },

  decorateBubbles(ctx) {
    return ctx.helpers.ui.decorateProtocolBubbles({
      root: ctx.root,
      protocol: ctx.protocol,
      userSelectors: ['[data-role="user"] .message-text'],
      assistantSelectors: ['[data-role="assistant"] .message-text'],
    });
  },

  continueConversation(ctx) {
    return ctx.helpers.plans.dom({
      root: ctx.root,
      composerText: ctx.continuationText,
      input: { selectors: ["textarea#composer"], kind: "textarea" },
      send: { mode: "click", selectors: ['button[aria-label="Send"]'], waitForEnabled: true },
    });
  },
} satisfies Adapter;
