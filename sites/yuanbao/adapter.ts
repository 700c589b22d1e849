import type { Adapter } from "../../src/core/adapter/contract.ts";

interface Payload {
  type: string;
  msg: string;
  stopReason: string;
  messageId: string;
}

/** Empty links by which the page underlines text or places a card. They are no part of the answer. */
const DISPLAY_MARKER = /\[\]\(@(?:mark_\w+|replace)=[^)\n]*\)/g;

export default {
  meta: {
    contractVersion: 2,
    adapterName: "Tencent Yuanbao",
    adapterVersion: "2026.12",
    capabilities: { requestInjection: "json-body", responseExtraction: "sse" },
    hosts: ["yuanbao.tencent.com"],
    watch: [{ url: "/api/chat/[^/?]+(\\?|$)", method: "POST", role: "send" }],
    conversationIdPattern: "/chat/[^/]+/([\\w-]+)",
    newChatPath: "/chat/naQivTmsDa",
    busySelectors: ['#yuanbao-send-btn[class*="SendButton_sendStop"]', '[data-conv-outputting="true"]'],
    reasoningSelectors: [
      ".hyc-common-markdown-style-cot",
      ".hyc-component-reasoner__think",
      ".hyc-component-deepsearch-cot__think",
      ".agent-process-timeline",
    ],
  },

  transformRequest(ctx) {
    // Other requests share the path, and have no prompt.
    const body = ctx.helpers.json.parse(ctx.bodyText) as { prompt?: string } | null;
    return typeof body?.prompt === "string"
      ? ctx.helpers.injectIntoJson(ctx, "prompt", "displayPrompt")
      : null;
  },

  extractResponse({ helpers, responseText }) {
    const events = helpers.stream.readJsonEvents<Payload>(responseText);
    const ofType = (type: string): Partial<Payload>[] =>
      events.map(({ data }) => data).filter((data) => data.type === type);
    const pieces = ofType("text").map(({ msg }) => msg ?? "");
    const [error] = ofType("error");
    if (pieces.some((piece) => typeof piece !== "string") || (pieces.length === 0 && !error)) return null;
    const reason = ofType("meta").findLast(({ stopReason }) => stopReason)?.stopReason;
    const finished = reason ? reason === "stop" : events.some(({ dataText }) => dataText.trim() === "[DONE]");
    return helpers.buildAnswer({
      text: pieces.join("").replace(DISPLAY_MARKER, ""),
      ending: finished ? "finished" : "stopped",
      id: ofType("meta").find(({ messageId }) => messageId)?.messageId,
      error,
      citations: /\[citation:\d+\]/,
    });
  },

  decorateBubbles: ({ helpers, root, protocol }) =>
    helpers.ui.decorateProtocolBubbles({
      root,
      protocol,
      userSelectors: [".agent-chat__list__item--human .hyc-content-text"],
      assistantSelectors: [
        ".agent-chat__list__item--ai .hyc-common-markdown:not(.hyc-common-markdown-style-cot)",
      ],
    }),

  continueConversation: ({ helpers, continuationText }) =>
    helpers.plans.dom({
      composerText: continuationText,
      input: { selectors: ["#search-bar .ql-editor"], kind: "contenteditable" },
      send: { selectors: ["#yuanbao-send-btn"] },
    }),
} satisfies Adapter;
