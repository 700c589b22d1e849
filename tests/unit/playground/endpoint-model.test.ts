import type { ServerResponse } from "node:http";
import { expect, test } from "vitest";
import { endpointModel } from "../../../src/companion/playground/endpoint-model.ts";
import { RateLimitError } from "../../../src/companion/playground/model.ts";
import { startEndpoint, streamChunks } from "../../support/model-endpoint.ts";

const messages = [{ role: "user" as const, content: "Hi" }];

async function ask(url: string, key?: string) {
  const model = endpointModel({ url: new URL(url), model: "tiny", key });
  const pieces = [];
  for await (const piece of model.answer(messages, new AbortController().signal)) pieces.push(piece);
  return pieces;
}

const whole = (status: number, body: string) => (response: ServerResponse) =>
  response.writeHead(status).end(body);
const streamed =
  (...chunks: (string | object)[]) =>
  (response: ServerResponse) =>
    streamChunks(response, chunks);

test.each(["", "/", "/chat/completions"])(
  "streams the answer, without reasoning, from /v1%s",
  async (suffix) => {
    const reasoning = { choices: [{ delta: { content: null, reasoning_content: "Hm" } }] };
    const endpoint = await startEndpoint(
      streamed(reasoning, "你", "好", { choices: [], usage: {} }, "[DONE]"),
    );
    expect(await ask(endpoint.url + suffix, "k")).toEqual(["你", "好"]);
    expect(endpoint.requests).toEqual([
      {
        path: "/v1/chat/completions",
        authorization: "Bearer k",
        body: { model: "tiny", messages, stream: true },
      },
    ]);
  },
);

test.each([
  ["in one piece", whole(200, '{"choices":[{"message":{"content":"All"}}]}')],
  ["with a finish reason but no [DONE]", streamed("All", { choices: [{ finish_reason: "stop" }] })],
])("takes an answer %s", async (_name, respond) => {
  expect(await ask((await startEndpoint(respond)).url)).toEqual(["All"]);
});

test.each([
  ["a bad key", whole(401, '{"error":{"message":"Bad key"}}'), /401: Bad key\n.*CHAT_PLUS_MODEL_KEY/],
  ["an unknown model", whole(404, '{"error":"no such model"}'), /404: no such model\nCheck --model/],
  ["a rate limit", whole(429, "Slow down"), RateLimitError],
  ["a web page", whole(200, "<!doctype html>"), /no chat completion.*<!doctype html>/],
  ["an error in the stream", streamed("A", { error: { message: "Overloaded" } }), /reports: Overloaded/],
  ["a stream that is cut", streamed("A"), /before the answer was over/],
  ["an answer that is cut", streamed("A", { choices: [{ finish_reason: "length" }] }), /length limit/],
])("explains %s", async (_name, respond, problem) => {
  await expect(ask((await startEndpoint(respond)).url)).rejects.toThrow(problem);
});

test("explains a server that is down, without showing the query", async () => {
  const endpoint = await startEndpoint(() => {});
  endpoint.close();
  await expect(ask(`${endpoint.url}?key=secret`)).rejects.toThrow(
    /completions cannot be reached.*ECONNREFUSED/,
  );
});
