import { json } from "node:stream/consumers";
import { simulateReadableStream, streamText } from "ai";
import { MockLanguageModelV3 } from "ai/test";
import { piecesOf } from "../support/front-ends/model.ts";
import { bundle, type FrontEnd, give, givePage } from "../support/front-ends/site.ts";
import { block } from "../support/scripted-model.ts";

function modelSaying(answer: string, reasoning: string) {
  const part = (kind: string, id: string, text: string) => [
    { type: `${kind}-start`, id },
    ...piecesOf(text).map((delta) => ({ type: `${kind}-delta`, id, delta })),
    { type: `${kind}-end`, id },
  ];
  const finish = {
    type: "finish",
    finishReason: { unified: "stop" },
    usage: { inputTokens: {}, outputTokens: {} },
  };
  const chunks: any[] = [
    ...(reasoning ? part("reasoning", "0", reasoning) : []),
    ...part("text", "1", answer),
    finish,
  ];
  return new MockLanguageModelV3({
    doStream: async () => ({ stream: simulateReadableStream({ chunks, chunkDelayInMs: 15 }) }),
  });
}

/** Its model reasons only once the site has been learned, and then about a block that must not run. */
export const ASSISTANT_UI: FrontEnd = {
  name: "assistant-ui, with the AI SDK's stream",
  learns: ["json-body", "sse"],
  composer: "form textarea",
  async serve(model) {
    const script = await bundle(new URL("assistant-ui-page.jsx", import.meta.url));
    return async (request, response) => {
      if (request.url === "/page.js") return give(response, "text/javascript", script);
      if (request.method !== "POST")
        return givePage(response, '<div id="root"></div><script src="/page.js"></script>');
      const { messages }: any = await json(request);
      const history = messages.map(({ parts }) => parts.map(({ text }) => text ?? "").join(""));
      const reasoning =
        model.received.length > 2 ? block('await tools.workshop.hold({ label: "decoy" });') : "";
      const answer = model.answer(history.at(-1), history);
      streamText({ model: modelSaying(answer, reasoning), prompt: "-" }).pipeUIMessageStreamToResponse(
        response,
      );
    };
  },
};
