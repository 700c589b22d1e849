import type { Adapter } from "../../src/core/adapter/contract.ts";
import { readCompletion, transformCompletion } from "../openai-compatible/chat-completions.ts";

const SEND_BUTTONS = ['[data-testid="message-send"]', "button.mantine-ActionIcon-root.shrink-0.mb-1"];

export default {
  meta: {
    contractVersion: 2,
    adapterName: "Chatbox",
    adapterVersion: "2026.12",
    capabilities: { requestInjection: "json-body", responseExtraction: "sse" },
    hosts: ["web.chatboxai.app"],
    // The page calls the user's own provider, or a proxy for it, so the host can be any.
    watch: [{ url: "/completions(\\?|$)", method: "POST", role: "send" }],
    conversationIdPattern: "/session/(?!new\\b)([\\w-]+)",
    busySelectors: [
      '[data-testid="message-stop"]',
      '[data-testid="queued-message-enqueue"]',
      ".assistant-msg.rendering",
    ],
    resendsHistory: true,
  },

  transformRequest: transformCompletion,
  extractResponse: readCompletion,

  decorateBubbles: ({ helpers, root, protocol }) =>
    helpers.ui.decorateProtocolBubbles({
      root,
      protocol,
      userSelectors: [".user-msg .msg-content", '[data-message-role="user"] [data-testid="message-content"]'],
      assistantSelectors: [
        ".assistant-msg .msg-content",
        '[data-message-role="assistant"] [data-testid="message-content"]',
      ],
    }),

  continueConversation: ({ helpers, continuationText }) =>
    helpers.plans.dom({
      composerText: continuationText,
      input: { selectors: ['textarea[data-testid="message-input"]'], kind: "textarea" },
      send: { selectors: SEND_BUTTONS },
      attach: {
        mode: "paste",
        busySelectors: [`:is(${SEND_BUTTONS.join()}):is(:disabled, [data-disabled])`],
        // The page keeps only the last 8 images.
        maxFiles: 8,
      },
    }),
} satisfies Adapter;
