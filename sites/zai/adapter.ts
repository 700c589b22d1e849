import type { Adapter } from "../../src/core/adapter/contract.ts";

interface Update {
  phase?: string;
  delta_content?: string;
  content?: string;
  edit_content?: string;
  edit_index?: number;
  done?: boolean;
  error?: unknown;
}

const CHIP_IMAGE = ".chip-scroll:not(.user-message *) > button img";

/** Edits count their offsets in all that was written, so all is kept. `mask` has a `+` for each unit of the answer. */
function answerOf(updates: Update[]): string | null {
  let all = "";
  let mask = "";
  for (const { phase, delta_content, content, edit_content, edit_index = 0 } of updates) {
    const edit = edit_content ?? (content || undefined);
    const isAnswer = phase === "answer" || (edit !== undefined && (phase === "other" || phase === "done"));
    if (typeof (edit ?? "") !== "string" || typeof (delta_content ?? "") !== "string") return null;
    if (edit !== undefined) {
      const from = edit === edit_content ? edit_index : 0;
      if (from > all.length) return null;
      // What an edit merely repeats stays what it was.
      let same = 0;
      while (same < edit.length && edit[same] === all[from + same]) same++;
      all = all.slice(0, from) + edit;
      mask = mask.slice(0, from + same);
    } else {
      all += delta_content ?? "";
    }
    mask += (isAnswer ? "+" : "-").repeat(all.length - mask.length);
  }
  // Older builds close a `<details>` around the thinking in the first edit of the answer.
  const folded = mask.startsWith("-") || all.startsWith('<details type="reasoning"');
  const start = (folded && /^\s*<details\b.*?<\/details>\n?/s.exec(all)?.[0].length) || 0;
  return [...mask.slice(start).matchAll(/\++/g)]
    .map(({ 0: run, index }) => all.slice(start + index, start + index + run.length))
    .join("");
}

export default {
  meta: {
    contractVersion: 2,
    adapterName: "Z.ai",
    adapterVersion: "2026.12",
    capabilities: { requestInjection: "dom-prefill", responseExtraction: "sse" },
    hosts: ["chat.z.ai"],
    watch: [{ url: "/api/v2/chat/completions(\\?|$)", method: "POST", role: "send" }],
    conversationIdPattern: "/c/([\\w-]+)",
    // The stop button has only a translated label, but it takes the send button's place.
    busySelectors: ["form:has(#chat-input):not(:has(#send-message-button))"],
    reasoningSelectors: [".thinking-chain-container"],
  },

  // A header signs the prompt, so the request is never changed.
  transformRequest({ helpers, bodyText }) {
    const body = helpers.json.parse(bodyText) as { signature_prompt?: string } | null;
    return body && { applied: false, isSend: true, requestMessagePreview: body.signature_prompt };
  },

  extractResponse({ helpers, requestText, responseText }) {
    const updates = helpers.stream
      .readJsonEvents<{ type: string; data: Update }>(responseText)
      .flatMap(({ data: payload }) => (payload.type === "chat:completion" && payload.data) || []);
    const text = answerOf(updates);
    if (updates.length === 0 || text === null) return null;
    return helpers.buildAnswer({
      text,
      reasoning: updates.map(({ phase, delta_content }) => phase === "thinking" && delta_content),
      ending: updates.some(({ phase, done }) => phase === "done" && done) ? "finished" : "stopped",
      id: (helpers.json.parse(requestText) as { id?: string } | null)?.id,
      error: updates.find(({ error }) => error)?.error,
      citations: /【turn\d+[a-z]+\d+】/,
    });
  },

  decorateBubbles: ({ helpers, root, protocol }) =>
    helpers.ui.decorateProtocolBubbles({
      root,
      protocol,
      userSelectors: [".user-message .chat-user"],
      assistantSelectors: [".chat-assistant #response-content-container > .markdown-prose"],
    }),

  continueConversation: ({ helpers, continuationText }) =>
    helpers.plans.dom({
      composerText: continuationText,
      input: { selectors: ["textarea#chat-input"], kind: "textarea" },
      // The page takes new text a moment after the input, so a press of Send is made again after ours.
      send: { selectors: ["#send-message-button"], replayClickAfterManualInjection: true },
      attach: {
        selectors: ['input[type="file"][multiple]'],
        readySelectors: [`${CHIP_IMAGE}[src^="https:"]`],
        busySelectors: [`${CHIP_IMAGE}:not([src^="https:"])`],
        // It takes documents too, but their signs are not known. It takes no WebP.
        accept: "image/png,image/jpeg,image/gif,image/bmp",
      },
    }),
} satisfies Adapter;
