import { readFileSync } from "node:fs";
import { createServer, type IncomingHttpHeaders, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text as readText } from "node:stream/consumers";
import { WebSocketServer } from "ws";
import { block } from "../scripted-model.ts";

const read = (name: string) => readFileSync(new URL(name, import.meta.url), "utf8");

export const plainAdapter = read("./adapter.txt");

const PAGE = `<!doctype html><meta charset="utf-8"><title>Plain chat</title>
<style>body { font: 15px sans-serif; margin: 2em } .body { white-space: pre-wrap; margin: 1em 0 } .user .body { background: #eef }</style>
<button id="new">New</button> <button id="old">Old chat</button> <button id="again">Regenerate</button>
<div id="messages"></div>
<form onsubmit="return false"><textarea id="prompt"></textarea><button id="send" type="button"></button></form>
<script type="module">${read("./page.js")}</script>`;

/** What a title request and the history hold. It must never run. */
const BAIT = block('return tools.counter.count({ name: "bait" })');

export interface AnswerStream {
  /** Sends text, cut so that characters, line ends and markers are split. */
  say(text: string): Promise<void>;
  end(): void;
  /** Absent on a socket. */
  response: ServerResponse;
}
export type PlainAnswer = string | ((stream: AnswerStream, prompt: string) => unknown);

const event = (data: string) => `event: delta\r\ndata: ${data}\r\n\r\n`;
const pieces = (text: string) =>
  text.match(new RegExp(`.{1,${Math.max(17, text.length >> 3)}}`, "gsu")) ?? [];

/** Gives the answers in order, and then `otherwise`. */
export async function startPlainSite(answers: PlainAnswer[] = [], otherwise: PlainAnswer = "Done.") {
  const requests: { body: any; headers: IncomingHttpHeaders }[] = [];
  const others: string[] = [];

  async function answer(stream: AnswerStream) {
    const next = answers.shift() ?? otherwise;
    if (typeof next !== "string") return next(stream, requests.at(-1)!.body.prompt ?? "");
    await stream.say(next);
    stream.end();
  }

  function overHttp(response: ServerResponse): AnswerStream {
    response.setHeader("content-type", "text/event-stream");
    return {
      response,
      async say(text) {
        for (const piece of pieces(text)) {
          const bytes = Buffer.from(event(JSON.stringify({ text: piece })));
          for (const part of [bytes.subarray(0, -7), bytes.subarray(-7, -1), bytes.subarray(-1)]) {
            await new Promise((resolve) => response.write(part, resolve));
          }
        }
      },
      end: () => response.end(event("[DONE]")),
    };
  }

  const server = createServer(async (request, response) => {
    const { url = "", headers } = request;
    const body = await readText(request).catch(() => "{}");
    if (url.startsWith("/chat")) requests.push({ body: JSON.parse(body), headers });
    else others.push(`${url} ${body}`);

    if (url === "/chat" || url === "/events") await answer(overHttp(response));
    else if (url === "/away")
      response
        .setHeader("content-type", "text/html")
        .end("<script>setTimeout(() => history.back(), 500)</script>");
    else if (url === "/chat?later") response.setHeader("content-type", "application/json").end("{}");
    else if (url === "/title" || url === "/history") {
      const stream = overHttp(response);
      await stream.say(BAIT);
      stream.end();
    } else response.setHeader("content-type", "text/html").end(PAGE);
  });
  const sockets = new WebSocketServer({ server }).on("connection", (socket, { headers }) => {
    // Like a stream that serves the whole account.
    const push = (frame: string) => sockets.clients.forEach((client) => void client.send(frame));
    socket.on("message", (frame) => {
      requests.push({ body: JSON.parse(String(frame)), headers });
      void answer({
        say: async (text) =>
          pieces(text).forEach((piece) => void push(event(JSON.stringify({ text: piece })))),
        end: () => push(event("[DONE]")),
      } as AnswerStream);
    });
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));

  return {
    port: (server.address() as AddressInfo).port,
    answers,
    requests,
    others,
    prompts: (): string[] => requests.map(({ body }) => body.prompt),
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
    },
  };
}
