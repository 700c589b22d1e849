import type { Adapter } from "../../src/core/adapter/contract.ts";

/** `<side><kind>:<JSON>`. Side `b` is a second model; kind 0 is text, `d` the end, 3 and `e` are errors. */
const RECORD = /^([ab])(\w):(.*)$/s;

export default {
  meta: {
    contractVersion: 2,
    adapterName: "Arena",
    adapterVersion: "2026.12",
    capabilities: { requestInjection: "json-body", responseExtraction: "lines" },
    hosts: ["arena.ai", "lmarena.ai"],
    watch: [
      { url: "/nextjs-api/stream/(create-evaluation|post-to-evaluation/)", method: "POST", role: "send" },
      { url: "/nextjs-api/stream/retry-evaluation-session-message/", method: "PUT", role: "send" },
    ],
    conversationIdPattern: "/c/([\\w-]+)",
    newChatPath: "/text/direct",
    busySelectors: ['button[aria-label="Stop generation"]'],
    reasoningSelectors: ["main ol .not-prose:not(.prose *)"],
    composerLimit: 120000,
  },

  transformRequest: (ctx) =>
    ctx.method === "PUT"
      ? { applied: false, isSend: true }
      : ctx.helpers.injectIntoMessage(ctx, "userMessage/content"),

  extractResponse({ helpers, method, requestText, responseText }) {
    const records = responseText.split("\n").flatMap((line) => {
      const [, side, kind, json] = RECORD.exec(line) ?? [];
      return side ? { side, kind, value: helpers.json.parse(json) } : [];
    });
    if (
      records.length === 0 ||
      records.slice(0, -1).some(({ kind, value }) => kind === "0" && value === null)
    )
      return null;
    const values = (kind: string): unknown[] =>
      records
        .filter((record) => record.side === "a" && record.kind === kind && record.value !== null)
        .map(({ value }) => value);

    const text = values("0");
    const [end] = values("d");
    const request = helpers.json.parse(requestText) as { modelAMessageId?: string } | null;
    return helpers.buildAnswer({
      text,
      reasoning: values("g"),
      ending: records.some(({ side }) => side === "b") ? "two-candidates" : end ? "finished" : "stopped",
      // A retry keeps the id of the answer that it replaces.
      id: method === "PUT" ? null : request?.modelAMessageId,
      error: values("3")[0] ?? values("e")[0] ?? (text.join("") === "hasArenaError" && "hasArenaError"),
    });
  },

  decorateBubbles: ({ helpers, root, protocol }) =>
    helpers.ui.decorateProtocolBubbles({
      root,
      protocol,
      userSelectors: ["main ol .bg-surface-raised .prose"],
      assistantSelectors: ["main ol .prose:not(.bg-surface-raised *, .not-prose *)"],
    }),

  continueConversation: ({ helpers, continuationText }) =>
    helpers.plans.dom({
      composerText: continuationText,
      input: { selectors: ['textarea[name="message"]'], kind: "textarea" },
      send: { selectors: ['form:has(textarea[name="message"]) button[type="submit"]'] },
      attach: {
        // The upload happens at Send, so there is no end to wait for.
        selectors: ['form:has(textarea[name="message"]) input[type="file"]'],
        accept: "image/png,image/jpeg,image/webp",
      },
    }),
} satisfies Adapter;
