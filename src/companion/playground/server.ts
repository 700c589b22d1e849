import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import * as z from "zod";
import type { Conversation, Overview } from "./api.ts";
import { findAsset } from "./assets.ts";
import { Conversations, chatRequestSchema } from "./conversations.ts";
import type { Model } from "./model.ts";

export interface PlaygroundOptions {
  /** Any free one if 0 or absent. */
  port?: number;
  model: Model;
  /** Host names to answer to besides loopback's, for a proxy in front. */
  hosts?: string[];
}

export interface Playground {
  /** `http://127.0.0.1:<port>/` */
  url: string;
  port: number;
  /** The newest is first. */
  conversations(): Conversation[];
  close(): Promise<void>;
}

// As strict as the strictest chat sites. It also keeps an image in an answer from reaching the network.
const POLICY = "default-src 'self'; img-src 'self' data: blob:; frame-ancestors 'none'";

export async function startPlayground({
  port = 0,
  model,
  hosts = [],
}: PlaygroundOptions): Promise<Playground> {
  const conversations = new Conversations(model);
  const server = createServer((request, response) => {
    if (!isOwnPage(request, ["127.0.0.1", "localhost", ...hosts])) {
      reply(response, 403, { error: "The playground answers only its own page, on 127.0.0.1." });
    } else if (request.method === "POST" && request.url === "/api/chat") {
      void chat(request, response, conversations);
    } else {
      serve(request, response, conversations, model);
    }
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const bound = (server.address() as AddressInfo).port;
  return {
    url: `http://127.0.0.1:${bound}/`,
    port: bound,
    conversations: () => conversations.list(),
    async close(): Promise<void> {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}

/** The history holds file contents, and the model may cost money, so other sites must reach neither. */
function isOwnPage({ headers: { host = "", origin } }: IncomingMessage, hosts: string[]): boolean {
  if (!hosts.includes(host.replace(/:\d+$/, ""))) return false;
  return origin === undefined || origin === `http://${host}` || origin === `https://${host}`;
}

function reply(response: ServerResponse, status: number, value: object): void {
  response.writeHead(status, { "content-type": "application/json", "cache-control": "no-store" });
  response.end(JSON.stringify(value));
}

function serve(
  request: IncomingMessage,
  response: ServerResponse,
  conversations: Conversations,
  model: Model,
): void {
  const [path = ""] = (request.url ?? "").split("?");
  const asset = findAsset(path);
  const conversation = conversations.get(/^\/api\/conversations\/([\w-]+)$/.exec(path)?.[1] ?? "");
  if (asset) {
    response.writeHead(200, {
      "content-type": `${asset.type}; charset=utf-8`,
      "content-security-policy": POLICY,
    });
    response.end(asset.body);
  } else if (path === "/api/overview") {
    reply(response, 200, {
      model: { name: model.name, note: model.note },
      conversations: conversations.list().map(({ id, title }) => ({ id, title })),
    } satisfies Overview);
  } else if (conversation) {
    if (request.method === "DELETE") conversations.delete(conversation.id);
    reply(response, 200, conversation);
  } else {
    reply(response, 404, { error: "Not found. Conversations last only while the playground runs." });
  }
}

async function chat(
  request: IncomingMessage,
  response: ServerResponse,
  conversations: Conversations,
): Promise<void> {
  const parsed = chatRequestSchema.safeParse(await json(request).catch(() => undefined));
  if (!parsed.success) return reply(response, 400, { error: z.prettifyError(parsed.error) });
  const conversation = conversations.receive(parsed.data);
  if (!conversation) return reply(response, 404, { error: "There is no message to answer again." });

  const stop = new AbortController();
  response.on("close", () => stop.abort());
  response.writeHead(200, { "content-type": "text/event-stream", "cache-control": "no-store" });
  await conversations.answer(conversation, stop.signal, (event) => {
    response.write(`data: ${JSON.stringify(event)}\n\n`);
  });
  response.end();
}
