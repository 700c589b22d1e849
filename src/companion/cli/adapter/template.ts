export const TYPES_FILE = "chat-plus-adapter.d.ts";

/** A working script for a site that speaks OpenAI-style chat completions. */
export function scriptTemplate(host: string): string {
  return `// Fit the address, the two formats and the selectors to a sample that you record on the site.

/** @type {import("./${TYPES_FILE}").Adapter} */
const adapter = {
  meta: {
    contractVersion: 2,
    adapterName: ${JSON.stringify(host)},
    adapterVersion: "1",
    capabilities: {
      requestInjection: "json-body",
      responseExtraction: "sse",
      protocolCards: "helper",
      autoContinuation: "dom-plan",
    },
    hosts: [${JSON.stringify(host)}],
    watch: [{ url: "/chat/completions", method: "POST", role: "send" }],
    // Such a page sends its own copy of the whole conversation each time, without what was added to it before.
    resendsHistory: true,
  },

  transformRequest(ctx) {
    const body = ctx.helpers.json.parse(ctx.bodyText);
    const message = body?.messages?.findLast?.((entry) => entry.role === "user");
    if (typeof message?.content !== "string") return null;
    const original = message.content;
    message.content = ctx.helpers.buildInjectedText(ctx.injectionText, original, ctx.injectionMode);
    return { applied: true, bodyText: JSON.stringify(body), requestMessagePreview: original };
  },

  extractResponse(ctx) {
    const events = ctx.helpers.stream.readSseEvents(ctx.responseText);
    const choices = events.flatMap((event) => event.json?.choices?.[0] ?? []);
    if (choices.length === 0) return null;
    // Only the site's own sign of the end shows that the answer is whole.
    const reason = choices.findLast((choice) => choice.finish_reason)?.finish_reason;
    const finished = reason ? reason === "stop" : events.at(-1).dataText === "[DONE]";
    return {
      matched: true,
      responseContentPreview: choices.map((choice) => choice.delta?.content ?? "").join(""),
      ending: finished ? "finished" : "stopped",
    };
  },

  decorateBubbles(ctx) {
    return ctx.helpers.ui.decorateProtocolBubbles({
      root: ctx.root,
      protocol: ctx.protocol,
      userSelectors: ['[data-role="user"]'],
      assistantSelectors: ['[data-role="assistant"]'],
    });
  },

  continueConversation(ctx) {
    return ctx.helpers.plans.dom({
      root: ctx.root,
      composerText: ctx.continuationText,
      input: { selectors: ["form textarea"], kind: "textarea" },
      send: { mode: "click", selectors: ['form button[type="submit"]'] },
    });
  },
};

return adapter;
`;
}
