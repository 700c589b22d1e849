import type { IncomingMessage, Server, ServerResponse } from "node:http";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { reply } from "./model.ts";

/** A chat front-end with a back-end of its own kind, on loopback. */
export interface FrontEnd {
  name: string;
  /** What the adapter should turn out to use: `capabilities` of the learned script. */
  learns: [requestInjection: string, responseExtraction: string];
  composer: string;
  /** Enter if absent. */
  button?: string;
  /** Gives the handler for all requests, and may listen for upgrades. */
  serve(model: Model, server: Server): Handler | Promise<Handler>;
}

export type Handler = (request: IncomingMessage, response: ServerResponse) => unknown;
export type Model = ReturnType<typeof startModel>;

export function startModel() {
  const received: string[] = [];
  return {
    received,
    /** `history` is what the request held. Without one the server keeps the conversation. */
    answer(message: string, history?: string[]) {
      received.push(message);
      return reply(message, (history ?? received).join("\n"));
    },
  };
}

export function give(response: ServerResponse, type: string, body: string | Uint8Array, status = 200) {
  response.writeHead(status, { "content-type": `${type}; charset=utf-8` }).end(body);
}

export function givePage(response: ServerResponse, html: string) {
  give(
    response,
    "text/html",
    `<!doctype html><title>Chat</title><body style="font-family: sans-serif">${html}`,
  );
}

export async function bundle(page: URL) {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(page)],
    ...{ bundle: true, write: false, minify: true, jsx: "automatic", logLevel: "error" },
    define: { "process.env.NODE_ENV": '"production"' },
  });
  return outputFiles[0]!.text;
}
