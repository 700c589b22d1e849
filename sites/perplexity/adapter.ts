import type { Adapter, Helpers } from "../../src/core/adapter/contract.ts";

interface Item {
  type?: string;
  variant?: string;
  payload?: {
    variant?: string;
    text_payload?: { variant?: string; text?: string; chunks?: string[]; is_streaming?: boolean };
  };
}

interface Values {
  workflow_block?: { steps?: { items?: Item[] }[] };
  markdown_block?: { answer?: string; chunks?: string[] };
}

interface Block extends Values {
  intended_usage?: string;
  diff_block?: { field?: string; patches?: { op: string; path: string; value?: unknown }[] };
}

interface Message {
  blocks: Block[];
  status: string;
  final_sse_message: boolean;
  backend_uuid: string;
  error_code: string;
}

/** A mark such as `[1]` also reads as code, so it is taken for one only next to a block's fences. */
const CITATIONS = /(?= ?\[\d)(?<=_BEGIN\]|```[a-z]{0,12})(?: ?\[\d+\])+$|^(?:\[\d+\])+\n?(?=\[CHAT_PLUS_)/m;

/** The latest value of one usage. Null if a patch did not fit, and no full value came after it. */
function follow<Field extends keyof Values>(
  helpers: Helpers,
  blocks: Block[],
  usage: string,
  field: Field,
): Values[Field] | null {
  const values: Values = {};
  let intact = true;
  for (const block of blocks.filter(({ intended_usage }) => intended_usage === usage)) {
    if (block[field]) {
      values[field] = block[field];
      intact = true;
    }
    for (const { op, path, value } of (block.diff_block?.field === field && block.diff_block.patches) || []) {
      intact = helpers.json.patch(values, op, field + path, value) && (intact || path === "");
    }
  }
  return intact ? values[field] : null;
}

function workflowText(items: Item[], variants: string[]): unknown[] {
  return items
    .filter(
      ({ type, variant, payload }) =>
        type === "WORKFLOW_ITEM_TEXT" &&
        variants.includes(variant ?? payload?.variant ?? payload?.text_payload?.variant ?? ""),
    )
    .flatMap(({ payload }, index) => {
      const { text, chunks = [], is_streaming } = payload?.text_payload ?? {};
      return [index > 0 ? "\n\n" : "", ...(text && !is_streaming ? [text] : chunks)];
    });
}

export default {
  meta: {
    contractVersion: 2,
    adapterName: "Perplexity",
    adapterVersion: "2026.12",
    capabilities: { requestInjection: "json-body", responseExtraction: "sse-patches" },
    hosts: ["www.perplexity.ai", "perplexity.ai"],
    watch: [
      { url: "/rest/sse/perplexity_ask(\\?|$)", method: "POST", role: "send" },
      { url: "/rest/sse/perplexity_ask/reconnect/", role: "answer" },
    ],
    conversationIdPattern: "/search/(?!new\\b)([^/?#]+)",
    busySelectors: [
      'button:has(use[*|href="#pplx-icon-player-stop-filled"])',
      '[data-testid="stop-generating-response-button"]',
      '[data-ask-input-container] button[aria-label^="Stop"]',
    ],
  },

  transformRequest: (ctx) => ctx.helpers.injectIntoMessage(ctx, "query_str", "params/dsl_query"),

  extractResponse({ helpers, responseText }) {
    const messages = helpers.stream.readJsonEvents<Message>(responseText).map(({ data }) => data);
    const blocks = messages.flatMap((message) => message.blocks ?? []);
    const failure = messages.find(({ status, error_code }) => status === "FAILED" || error_code);
    const workflow = follow(helpers, blocks, "workflow_root", "workflow_block");
    const markdown = follow(helpers, blocks, "ask_text", "markdown_block");
    if (workflow === null || markdown === null || (blocks.length === 0 && !failure)) return null;

    const items = workflow?.steps?.flatMap((step) => step.items ?? []) ?? [];
    const pieces = workflowText(items, ["answer", "text_final"]);
    // `final` and `text_completed` can come while the answer is still pending.
    const finished = messages.some((message) => message.status === "COMPLETED" && message.final_sse_message);
    return helpers.buildAnswer({
      text: pieces.some(Boolean) ? pieces : markdown?.answer || markdown?.chunks,
      reasoning: workflowText(items, ["thought"]),
      ending: finished ? "finished" : "stopped",
      id: messages.findLast((message) => message.backend_uuid)?.backend_uuid,
      error: failure && (failure.error_code ?? failure.status),
      citations: CITATIONS,
    });
  },

  decorateBubbles: ({ helpers, root, protocol }) =>
    helpers.ui.decorateProtocolBubbles({
      root,
      protocol,
      userSelectors: ['[class~="group/user-bubble"]', '[class*="group/query"]'],
      assistantSelectors: ["[data-workflow-final-text] .prose", '[id^="markdown-content-"]'],
    }),

  continueConversation: ({ helpers, continuationText }) =>
    helpers.plans.dom({
      composerText: continuationText,
      input: { selectors: ['#ask-input[contenteditable="true"]'], kind: "contenteditable" },
      send: {
        selectors: [
          '[data-ask-input-container] button:has(use:is([*|href="#pplx-icon-arrow-up"], [*|href="#pplx-icon-arrow-right"]))',
          'button[aria-label="Submit"]',
        ],
      },
      attach: {
        selectors: ['input[type="file"][multiple]'],
        readySelectors: ['[data-testid="remove-uploaded-file"]'],
        removeSelectors: ['[data-testid="remove-uploaded-file"]'],
        maxFiles: 30,
        maxBytes: 50_000_000,
      },
    }),
} satisfies Adapter;
