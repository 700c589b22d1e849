import type { Adapter } from "../../src/core/adapter/contract.ts";

interface Payload {
  type: string;
  msg: string;
  content: string;
  contents: { type?: string; text?: string }[];
  stopReason: string;
  messageId: string;
}

/** Empty links by which the page underlines text or places a card. They are no part of the answer. */
const DISPLAY_MARKER = /\[\]\(@(?:mark_\w+|replace)=[^)\n]*\)/g;

const FILE_IMAGE = '[class*="FileList_inputFileListItem"] img';

/** Hy4 wraps its text and its thinking in `deepSearchAgent`. The other models give each a payload of its own. */
function piecesOf(payloads: Partial<Payload>[], kind: "text" | "think"): unknown[] {
  return payloads.flatMap(({ type, msg, content, contents }) => {
    if (type === kind) return (kind === "text" ? msg : content) ?? "";
    const items = type === "deepSearchAgent" && Array.isArray(contents) ? contents : [];
    return items.filter((item) => item.type === kind).map(({ text }) => text ?? "");
  });
}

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
      ? ctx.helpers.injectIntoMessage(ctx, "prompt", "displayPrompt")
      : null;
  },

  extractResponse({ helpers, responseText }) {
    const events = helpers.stream.readJsonEvents<Payload>(responseText);
    const payloads = events.map(({ data }) => data);
    const ofType = (type: string): Partial<Payload>[] => payloads.filter((data) => data.type === type);
    const [pieces, reasoning] = [piecesOf(payloads, "text"), piecesOf(payloads, "think")];
    const [error] = ofType("error");
    const isEmpty = pieces.length + reasoning.length === 0 && !error;
    if (isEmpty || pieces.some((piece) => typeof piece !== "string")) return null;
    const reason = ofType("meta").findLast(({ stopReason }) => stopReason)?.stopReason;
    const finished = reason ? reason === "stop" : events.some(({ dataText }) => dataText.trim() === "[DONE]");
    // How two answers side by side are streamed is not known. Mixed into one text, they must not run.
    const ids = new Set(payloads.flatMap(({ messageId }) => messageId || []));
    return helpers.buildAnswer({
      text: pieces.join("").replace(DISPLAY_MARKER, ""),
      reasoning,
      ending: ids.size > 1 ? "two-candidates" : finished ? "finished" : "stopped",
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
      attach: {
        openSelectors: ['[data-new-input-control="add-tools-trigger"]'],
        openLabels: ["Upload Image", "上传图片", "图片"],
        selectors: ['input[type="file"]'],
        readySelectors: [`${FILE_IMAGE}[src^="https:"]`],
        busySelectors: [`${FILE_IMAGE}:not([src^="https:"])`],
        accept: "image/*",
      },
    }),
} satisfies Adapter;
