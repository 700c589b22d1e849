import * as z from "zod";
import { readEvents } from "./events.ts";
import { type Model, RateLimitError } from "./model.ts";

export const KEY_SETTING = "CHAT_PLUS_MODEL_KEY";

export interface Endpoint {
  /** The API's base, such as `http://127.0.0.1:11434/v1`, or the whole address of its chat completions. */
  url: URL;
  model: string;
  key?: string;
}

const content = z.object({ content: z.string().nullish() }).nullish();
const replySchema = z.object({
  choices: z
    .array(z.object({ delta: content, message: content, finish_reason: z.string().nullish() }))
    .nullish(),
  error: z
    .union([z.string(), z.object({ message: z.string() }).transform(({ message }) => message)])
    .nullish(),
});
type Reply = z.infer<typeof replySchema>;

function parseReply(text: string): Reply | undefined {
  try {
    return replySchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

async function refusal(response: Response, address: string): Promise<Error> {
  const text = await response.text();
  const message = `${address} answered ${response.status}: ${parseReply(text)?.error ?? text.slice(0, 200)}`;
  if (response.status === 429) return new RateLimitError(message);
  if (response.status === 404)
    return new Error(`${message}\nCheck --model, and whether --model-url needs /v1.`);
  const needsKey = response.status === 401 || response.status === 403;
  return new Error(needsKey ? `${message}\nPut a valid key in ${KEY_SETTING}.` : message);
}

/** A model behind an OpenAI-compatible chat completions API. */
export function endpointModel({ url, model, key }: Endpoint): Model {
  const target = new URL(url);
  target.pathname = `${url.pathname.replace(/(?:\/chat\/completions)?\/?$/, "")}/chat/completions`;
  // The query may hold a key, and messages show on the page.
  const address = target.origin + target.pathname;
  return {
    name: model,
    note: `Answers come from ${model} at ${url.host}, which also receives the tools' results.`,
    async *answer(messages, signal): AsyncGenerator<string> {
      const response = await fetch(target, {
        method: "POST",
        headers: { "content-type": "application/json", ...(key ? { authorization: `Bearer ${key}` } : {}) },
        body: JSON.stringify({ model, messages, stream: true }),
        signal,
      }).catch((error: Error) => {
        const reason = (error.cause instanceof Error && error.cause.message) || error.message;
        throw new Error(
          `${address} cannot be reached (${reason}). Check --model-url, and that the server runs.`,
        );
      });
      if (!response.ok) throw await refusal(response, address);

      // Some servers ignore `stream` and answer in one piece.
      const streams = response.headers.get("content-type")?.includes("text/event-stream");
      let finished = !streams;
      for await (const data of streams ? readEvents(response) : [await response.text()]) {
        if (data === "[DONE]") return;
        const reply = parseReply(data);
        if (reply?.error) throw new Error(`${address} reports: ${reply.error}`);
        if (!reply || (!streams && !reply.choices)) {
          throw new Error(
            `${address} sent no chat completion. Check --model-url. It sent: ${data.slice(0, 200)}`,
          );
        }
        const choice = reply.choices?.[0];
        const text = (choice?.delta ?? choice?.message)?.content;
        if (text) yield text;
        if (choice?.finish_reason === "length")
          throw new Error(`${model} reached its length limit mid-answer.`);
        if (choice?.finish_reason) finished = true;
      }
      if (!finished) throw new Error(`${address} closed the stream before the answer was over.`);
    },
  };
}
