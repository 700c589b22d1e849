import type { Adapter, Helpers } from "../../src/core/adapter/contract.ts";

interface Patch {
  p?: string;
  o?: string;
  v?: unknown;
}

interface Reply {
  message_id?: number;
  status?: string;
  fragments?: { type?: string; content?: string }[];
}

const SEND_BUTTON = '[role="button"].ds-button--primary.ds-button--circle';

/** A patch without `p` or `o` repeats that of the one before it. False if one for the text does not fit. */
function applyAll(helpers: Helpers, root: object, base: string, patches: Patch[]): boolean {
  let path = "";
  let operation = "SET";
  return patches.every(({ p = path, o = operation, v }) => {
    path = p;
    operation = o;
    const target = p ? `${base}/${p}` : base;
    if (o === "BATCH") return Array.isArray(v) && applyAll(helpers, root, target, v);
    return helpers.json.patch(root, o, target, v) || !/\/(content|fragments)$/.test(target);
  });
}

export default {
  meta: {
    contractVersion: 2,
    adapterName: "DeepSeek",
    adapterVersion: "2026.12",
    capabilities: { requestInjection: "json-body", responseExtraction: "sse-patches" },
    hosts: ["chat.deepseek.com"],
    watch: [
      {
        url: "/api/v0/chat/(completion|edit_message|regenerate|continue)(\\?|$)",
        method: "POST",
        role: "send",
      },
      { url: "/api/v0/chat/resume_stream(\\?|$)", role: "answer" },
    ],
    conversationIdPattern: "/chat/s/([\\w-]+)",
    // Send and Stop differ only in their icons.
    busySelectors: [`${SEND_BUTTON}:has(path[d^="M2 4.88"])`],
    reasoningSelectors: [".ds-think-content"],
    composerLimit: 163840,
  },

  // Regenerate and Continue have no prompt at all.
  transformRequest: (ctx) => ctx.helpers.injectIntoMessage(ctx, "prompt"),

  extractResponse({ helpers, responseText }) {
    const events = helpers.stream.readJsonEvents<Patch>(responseText);
    const patches = events
      .filter(({ event, data }) => event === "message" && "v" in data)
      .map(({ data }) => data);
    const root: { document?: { response?: Reply } } = {};
    if (!applyAll(helpers, root, "document", patches)) return null;
    const { message_id, status, fragments } = root.document?.response ?? {};
    if (!Array.isArray(fragments)) return null;
    const contents = (type: string): unknown[] =>
      fragments.filter((fragment) => fragment.type === type).map(({ content }) => content);
    return helpers.buildAnswer({
      text: contents("RESPONSE"),
      reasoning: contents("THINK"),
      ending: status === "FINISHED" ? "finished" : "stopped",
      // Continue completes an answer under the id that it had when it was cut short.
      id: status === "FINISHED" ? message_id : null,
      error: status === "CONTENT_FILTER" && (contents("TEMPLATE_RESPONSE").join("") || status),
      citations: /\[(?:citation|reference):\d+\]/,
    });
  },

  decorateBubbles: ({ helpers, root, protocol }) =>
    helpers.ui.decorateProtocolBubbles({
      root,
      protocol,
      userSelectors: [".ds-message .ds-collapsible-text", ".ds-message .fbb737a4"],
      assistantSelectors: [".ds-assistant-message-main-content", ".ds-message > .ds-markdown"],
    }),

  continueConversation: ({ helpers, continuationText }) =>
    helpers.plans.dom({
      composerText: continuationText,
      input: { selectors: ["textarea.ds-scroll-area"], kind: "textarea" },
      send: { selectors: [SEND_BUTTON] },
      attach: {
        // A pasted file is shown, but never uploaded.
        selectors: ['input[type="file"]'],
        // A preview's spinner outlasts the upload.
        busySelectors: [`${SEND_BUTTON}.ds-button--disabled`],
      },
    }),
} satisfies Adapter;
