import type { Adapter } from "../../src/core/adapter/contract.ts";

// For any page that speaks OpenAI-style chat completions. Put the page's own selectors here.
const USER_MESSAGE = '[data-role="user"]';
const ASSISTANT_MESSAGE = '[data-role="assistant"]';
const COMPOSER = "textarea";
const SEND_BUTTON = 'button[type="submit"]';

import { readCompletion, transformCompletion } from "./chat-completions.ts";

export default {
  meta: {
    contractVersion: 2,
    adapterName: "OpenAI-style chat (template)",
    adapterVersion: "2026.12",
    capabilities: { requestInjection: "json-body", responseExtraction: "sse" },
    watch: [{ url: "/chat/completions(\\?|$)", method: "POST", role: "send" }],
    resendsHistory: true,
  },

  transformRequest: transformCompletion,
  extractResponse: readCompletion,

  decorateBubbles: ({ helpers, root, protocol }) =>
    helpers.ui.decorateProtocolBubbles({
      root,
      protocol,
      userSelectors: [USER_MESSAGE],
      assistantSelectors: [ASSISTANT_MESSAGE],
    }),

  continueConversation: ({ helpers, continuationText }) =>
    helpers.plans.dom({
      composerText: continuationText,
      input: { selectors: [COMPOSER], kind: "textarea" },
      send: { selectors: [SEND_BUTTON] },
    }),
} satisfies Adapter;
