import { once } from "node:events";
import { get } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { readEvents } from "../../../src/companion/playground/events.ts";
import { RateLimitError } from "../../../src/companion/playground/model.ts";
import { startPlayground } from "../../../src/companion/playground/server.ts";
import { type Answer, scriptedModel } from "../../support/scripted-model.ts";

async function start(...answers: Answer[]) {
  const { model, requests } = scriptedModel(answers);
  const playground = await startPlayground({ model });
  onTestFinished(() => playground.close());
  const post = (body: unknown, headers = {}) =>
    fetch(`${playground.url}api/chat`, { method: "POST", body: JSON.stringify(body), headers });
  return { ...playground, requests, post };
}

test("keeps a message exactly as it arrived, and titles the conversation by its last line", async () => {
  const site = await start("Yes");
  const message = " Pasted\r\n\u00a0text\n\nIs it so?\n";
  await (await site.post({ conversationId: "a", message })).text();
  expect(await (await fetch(`${site.url}api/conversations/a`)).json()).toMatchObject({
    title: "Is it so?",
    messages: [{ content: message }, { content: "Yes", ending: "finished" }],
  });
  await fetch(`${site.url}api/conversations/a`, { method: "DELETE" });
  expect(site.conversations()).toEqual([]);
});

test("the stream ends with the model's failure, and the model never sees the empty answer", async () => {
  const site = await start(() => Promise.reject(new RateLimitError("Later")));
  const stream = await (await site.post({ conversationId: "a", message: "One" })).text();
  expect(stream).toMatch(/data: {"ending":"rate-limited","detail":"Later"}\n\n$/);
  await (await site.post({ conversationId: "a", message: "Two" })).text();
  expect(site.requests[1]!.map(({ content }) => content)).toEqual(["One", "Two"]);
});

test("a reader that leaves stops the model, and the part so far is kept", async () => {
  let stopped: Promise<unknown> | undefined;
  const site = await start(async function* (_messages, signal) {
    stopped = once(signal, "abort");
    yield "Half";
    await stopped;
    yield " and more";
  });
  for await (const data of readEvents(await site.post({ conversationId: "a", message: "Go" }))) {
    if (data.includes("Half")) break;
  }
  await stopped;
  expect(site.conversations()[0]!.messages[1]).toMatchObject({ content: "Half", ending: "stopped" });
});

test("refuses bad requests, other origins and other host names before asking the model", async () => {
  const site = await start();
  const valid = { conversationId: "a", message: "Hi" };
  expect((await site.post({ ...valid, message: 1 })).status).toBe(400);
  expect((await site.post({ conversationId: "unknown" })).status).toBe(404);
  expect((await site.post(valid, { origin: "https://other.test" })).status).toBe(403);
  const [rebound] = await once(
    get(`${site.url}api/overview`, { headers: { host: "other.test" } }),
    "response",
  );
  expect(rebound.statusCode).toBe(403);
  expect(site.requests).toEqual([]);
});
