import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync, gzipSync } from "node:zlib";
import { vi } from "vitest";
import { WebSocketServer } from "ws";
import { pageHtml, pageScript, STRICT_POLICY, STYLE } from "./document.ts";
import type { Chunk, PageRequest, ScriptedAnswer, StandIn, Turn } from "./types.ts";
import { type UploadedFile, uploadServer } from "./uploads.ts";

const CORS = { "access-control-allow-origin": "*", "access-control-allow-headers": "*" };

/** Each chunk leaves in two halves, so that frames and characters arrive split. */
async function stream(response: ServerResponse, chunks: Chunk[]) {
  for (const bytes of chunks.map((chunk) => Buffer.from(chunk))) {
    response.write(bytes.subarray(0, bytes.length >> 1));
    await sleep(1);
    response.write(bytes.subarray(bytes.length >> 1));
  }
}

/**
 * Plays a chat site. Its page asks `/stand-in/plan` for the requests that make up a message, sends them over
 * the site's own transport, and asks `/stand-in/shown` for what to draw. Adapters see only the site's traffic.
 */
export async function startStandIn(standIn: StandIn, answers: ScriptedAnswer[], decoy: string) {
  /** The messages as the model got them, and every way in which a request was not what the site expects. */
  const received: string[] = [];
  const faults: string[] = [];
  /** The files that came with each message. */
  const attached: UploadedFile[][] = [];
  const uploads = uploadServer();
  /** A response waits for `thinking`. With `endless`, a channel carries only the first half of an answer. */
  const model = { thinking: Promise.resolve(), endless: false };
  let turn: Turn;
  let expected: PageRequest[] = [];
  let answered = Promise.resolve();
  let channel: { send(chunks: Chunk[]): unknown; reopen?(): void } | undefined;
  let channelsOpened = 0;
  const opening = () => (channelsOpened++ === 0 ? standIn.channel!.opening(decoy) : []);

  function plan(text: string) {
    const answer = answers[received.length] ?? "Done.";
    const pieces = (typeof answer === "string" ? answer : answer(text)).match(/.{1,19}/gsu)!;
    turn = { id: `t${received.length + 1}`, text, pieces, decoy };
    expected = standIn.exchanges(turn);
    return expected.map(({ via, url, method, type, body, gzip }) => {
      const bytes = gzip ? gzipSync(body!) : body;
      return { via, url, method, type, gzip, body: bytes instanceof Uint8Array ? [...bytes] : bytes };
    });
  }

  function accept(sent: Buffer) {
    const exchange = expected.shift()!;
    const body = exchange.gzip ? gunzipSync(sent) : sent;
    let allowed = exchange;
    if (exchange.isSend) {
      received.push(standIn.read(body));
      if (!standIn.signed)
        allowed = standIn.exchanges({ ...turn, text: received.at(-1)! }).find(({ isSend }) => isSend)!;
    }
    if (!body.equals(Buffer.from(allowed.body ?? ""))) faults.push(`${exchange.url} got ${body}`);
    if (exchange.push) answered = push(exchange.push);
    return exchange;
  }

  async function push(chunks: Chunk[]) {
    for (const half of [chunks.slice(0, chunks.length >> 1), chunks.slice(chunks.length >> 1)]) {
      const open = await vi.waitUntil(() => channel, { timeout: 30_000, interval: 5 });
      await open.send(half);
      open.reopen?.();
      if (model.endless) return new Promise<void>(() => {});
    }
  }

  function openChannel(response: ServerResponse) {
    // A browser that sniffs the type holds the first kilobyte back.
    const headers = { "content-type": standIn.channel!.replyType, "x-content-type-options": "nosniff" };
    response.writeHead(200, { ...CORS, ...headers }).flushHeaders();
    for (const chunk of opening()) response.write(chunk);
    channel = {
      send: (chunks) => stream(response, chunks),
      reopen() {
        channel = undefined;
        response.end();
      },
    };
  }

  async function handle(request: IncomingMessage, response: ServerResponse) {
    const body = await buffer(request);
    const give = (type: string, content: string, headers = {}) =>
      response.writeHead(200, { ...CORS, "content-type": type, ...headers }).end(content);
    const isFor = (url?: string) => url?.replace(/^\w+:\/\/[^/]+/, "") === request.url;

    if (request.method === "OPTIONS" || request.url === "/stand-in/icon") return give("text/plain", "");
    if (request.url === "/stand-in/page.js") return give("text/javascript", await pageScript());
    if (request.url === "/stand-in/style.css") return give("text/css", STYLE);
    const { pathname, searchParams } = new URL(request.url!, "http://stand-in");
    if (pathname === "/stand-in/upload") return uploads.handle(searchParams, body, response);
    if (pathname === "/stand-in/plan") {
      attached.push(searchParams.getAll("file").map((id) => uploads.started[Number(id)]!));
      return give("application/json", JSON.stringify(plan(body.toString())));
    }
    if (request.url === "/stand-in/shown") {
      await vi.waitUntil(() => expected.length === 0, { timeout: 30_000, interval: 5 });
      await answered;
      return give(
        "application/json",
        JSON.stringify({ user: received.at(-1), answer: turn.pieces.join(""), decoy }),
      );
    }
    if (isFor(standIn.channel?.url)) return openChannel(response);
    if (!isFor(expected[0]?.url))
      return give(
        "text/html",
        pageHtml(standIn),
        standIn.strict ? { "content-security-policy": STRICT_POLICY } : {},
      );

    const { reply, type } = accept(body);
    const sentType = request.headers["content-type"] ?? "";
    if (sentType.toLowerCase() !== type?.toLowerCase()) faults.push(`${request.url} came as ${sentType}`);
    response.writeHead(200, { ...CORS, "content-type": reply?.type ?? "text/plain" });
    await model.thinking;
    await stream(response, reply?.chunks ?? []);
    response.end();
  }

  const server = createServer((request, response) => {
    handle(request, response).catch((error) => faults.push(String(error)) && response.destroy());
  });
  const sockets = new WebSocketServer({ server }).on("connection", (socket) => {
    const send = (chunks: Chunk[]) => {
      for (const chunk of chunks) socket.send(chunk);
    };
    send(opening());
    channel = { send };
    socket.on("message", (frame: Buffer) => accept(frame));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  const requests = [
    standIn.channel ?? [],
    standIn.exchanges({ id: "", text: "", pieces: [""], decoy }),
  ].flat();
  return {
    port: (server.address() as AddressInfo).port,
    hosts: new Set([
      standIn.host,
      ...requests.map(({ url }) => new URL(url, `https://${standIn.host}`).host),
    ]),
    received,
    attached,
    uploads,
    model,
    faults,
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
    },
  };
}
