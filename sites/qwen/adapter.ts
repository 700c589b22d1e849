import type { Adapter } from "../../src/core/adapter/contract.ts";

interface ChatRequest {
  messages?: { role?: string }[];
}

interface Payload {
  "response.created": { response_id?: string; response_index?: string };
  "response.stopped": unknown;
  response_id: string;
  choices: { delta?: { phase?: string; content?: string; status?: string } }[];
  error: unknown;
}

const IMAGE = "img.vision-item-image:not(.qwen-chat-message-user *)";

export default {
  meta: {
    contractVersion: 2,
    adapterName: "Qwen Chat",
    adapterVersion: "2026.12",
    capabilities: { requestInjection: "json-body", responseExtraction: "sse" },
    hosts: ["chat.qwen.ai"],
    watch: [{ url: "/api/v2/chat/completions(\\?|$)", method: "POST", role: "send" }],
    conversationIdPattern: "/c/([\\da-f-]{8,})",
    // The stop button can linger, disabled, after the answer.
    busySelectors: ["button.stop-button:not(:disabled, .disabled)"],
    reasoningSelectors: [".qwen-chat-thinking-tool-status-card-wraper"],
    composerLimit: 131072,
  },

  transformRequest(ctx) {
    const body = ctx.helpers.json.parse(ctx.bodyText) as ChatRequest | null;
    const index = body?.messages?.findLastIndex(({ role }) => role === "user") ?? -1;
    return index < 0
      ? { applied: false, isSend: true }
      : ctx.helpers.injectIntoMessage(ctx, `messages/${index}/content`);
  },

  extractResponse({ helpers, responseText }) {
    const payloads = helpers.stream.readJsonEvents<Payload>(responseText).map(({ data }) => data);
    const error =
      payloads.find((payload) => payload.error)?.error ??
      /RGV587_ERROR/.exec(payloads.length > 0 ? "" : responseText)?.[0];
    const created = payloads.flatMap((payload) => payload["response.created"] ?? []);
    const ids = new Set([...created, ...payloads].flatMap((payload) => payload.response_id ?? []));
    const id =
      created.find((response) => String(response.response_index) === "0")?.response_id ?? [...ids][0];
    const deltas = payloads
      .filter((payload) => (payload.response_id ?? id) === id)
      .flatMap((payload) => payload.choices?.[0]?.delta ?? []);
    if (!error && created.length === 0 && !deltas.some(({ phase }) => phase)) return null;

    // The thinking phase reports `finished` too, and text can still follow that of the answer.
    const answer = deltas.filter(({ phase }) => phase === "answer");
    const finished =
      answer.some(({ status }) => status === "finished") &&
      !payloads.some((payload) => "response.stopped" in payload);
    const ending = ids.size > 1 ? "two-candidates" : finished ? "finished" : "stopped";
    const reasoning = deltas.map(({ phase, content }) => phase === "think" && content);
    return helpers.buildAnswer({ text: answer.map(({ content }) => content), reasoning, ending, id, error });
  },

  decorateBubbles: ({ helpers, root, protocol }) =>
    helpers.ui.decorateProtocolBubbles({
      root,
      protocol,
      userSelectors: [".qwen-chat-message-user .user-message-content"],
      assistantSelectors: [".qwen-chat-message-assistant .response-message-content.phase-answer"],
    }),

  continueConversation: ({ helpers, continuationText }) =>
    helpers.plans.dom({
      composerText: continuationText,
      input: { selectors: ["textarea.message-input-textarea"], kind: "textarea" },
      send: { selectors: ["button.send-button"] },
      attach: {
        // The page ignores a script's change of its file input.
        mode: "paste",
        readySelectors: [`${IMAGE}[src^="https:"]`],
        busySelectors: [`${IMAGE}:not([src^="https:"])`],
        // The signs of other files are not known.
        accept: "image/*",
      },
    }),
} satisfies Adapter;
