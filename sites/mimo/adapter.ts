import type { Adapter } from "../../src/core/adapter/contract.ts";

/** The site puts a NUL after its own tags, which tells them from those that the model writes about. */
const THINKING = /<think>\0.*?(?:<\/think>\0|$)/gs;
const EVENTS = ["dialogId", "finish", "error", "sensitive_query"];

export default {
  meta: {
    contractVersion: 2,
    adapterName: "Xiaomi MiMo",
    adapterVersion: "2026.12",
    capabilities: { requestInjection: "json-body", responseExtraction: "sse" },
    hosts: ["aistudio.xiaomimimo.com", "ultraspeed.xiaomimimo.com"],
    watch: [{ url: "/open-apis/bot/chat(\\?|$)", method: "POST", role: "send" }],
    conversationIdPattern: "#/(?:chat|ultra)/(\\w+)",
    newChatPath: "/#/c",
    busySelectors: [
      'button[data-track-id="home_send_btn"]:has(svg[viewBox="0 0 24 24"])',
      '.markdown-prose[data-is-typing="true"]',
    ],
    reasoningSelectors: ['[class*="collapsibleContent"]'],
    // The server takes 102,400, but the composer and UltraSpeed only this.
    composerLimit: 50000,
  },

  transformRequest: (ctx) => ctx.helpers.injectIntoMessage(ctx, "query"),

  extractResponse({ helpers, responseText }) {
    const events = helpers.stream.readJsonEvents<{ type: string; content: string }>(responseText);
    const named = (name: string): (typeof events)[number] | undefined =>
      events.find(({ event }) => event === name);
    const pieces = events
      .filter(({ event, data }) => event === "message" && data.type === "text")
      .map(({ data }) => data.content ?? "");
    if (pieces.some((piece) => typeof piece !== "string") || (pieces.length === 0 && !EVENTS.some(named)))
      return null;
    const failure = named("error") ?? named("sensitive_query");
    return helpers.buildAnswer({
      text: helpers.text.withoutReasoning(pieces.join("").replace(THINKING, "")).replaceAll("\0", ""),
      reasoning: pieces.join("").match(THINKING)?.join("").replaceAll("\0", ""),
      ending: named("finish") ? "finished" : "stopped",
      id: named("dialogId")?.data.content,
      error: failure && (failure.data.content || failure.event),
      citations: /\(citation:\d+\)/,
    });
  },

  decorateBubbles: ({ helpers, root, protocol }) =>
    helpers.ui.decorateProtocolBubbles({
      root,
      protocol,
      userSelectors: [".bg-mimo-bg-message"],
      assistantSelectors: [".markdown-blocks", ".markdown-prose:not([class*=collapsibleContent] *)"],
    }),

  continueConversation: ({ helpers, continuationText }) =>
    helpers.plans.dom({
      composerText: continuationText,
      input: { selectors: [".dialogue-container textarea", "textarea"], kind: "textarea" },
      send: { selectors: ['button[data-track-id="home_send_btn"]', 'button[aria-label="Send message"]'] },
    }),
} satisfies Adapter;
