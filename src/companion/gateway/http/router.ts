import type { IncomingMessage, RequestListener } from "node:http";
import { toNodeHandler } from "@modelcontextprotocol/node";
import { exactResponse, markPayload } from "../../../core/mcp/exact-wire.ts";
import { SIGN_IN_PATH } from "../../../core/mcp/relayed.ts";
import { type Log, messageOf } from "../log.ts";
import { type Endpoint, refusal } from "./endpoint.ts";
import type { Endpoints } from "./endpoints.ts";
import { refuseForeign, refuseWithoutToken } from "./guard.ts";
import { pairingPage } from "./pairing-page.ts";

export interface Routes {
  token: string;
  servers: Map<string, Endpoints>;
  log: Log;
}

/** Below the 10 MB at which a server built on the SDK drops its stdio, and with it every client. */
const MAX_BODY_MEGABYTES = 8;

const ENDPOINT_PATH = new RegExp(`^/api/v2/(mcp|sse)/([^/]+)(${SIGN_IN_PATH})?/?$`);

type Target = Pick<Endpoint, "serve">;

function findEndpoint(path: string, { servers }: Routes): Target | undefined {
  const [, kind, name = "", signIn] = ENDPOINT_PATH.exec(path) ?? [];
  try {
    return servers.get(decodeURIComponent(name))?.[signIn ? "signIn" : kind === "sse" ? "sse" : "mcp"];
  } catch {
    return undefined;
  }
}

/** Undefined past the limit. It reads to the end all the same: a client cut off in mid-upload sees no status. */
async function readBody(incoming: IncomingMessage): Promise<string | undefined> {
  let chunks: Buffer[] | undefined = [];
  let size = 0;
  for await (const chunk of incoming as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_BODY_MEGABYTES * 1024 * 1024) chunks = undefined;
    chunks?.push(chunk);
  }
  return chunks && Buffer.concat(chunks).toString();
}

/** Nothing is read or started for a request until it has passed the guards. */
async function admit(incoming: IncomingMessage, routes: Routes): Promise<Response | [Target, unknown]> {
  const [path = ""] = (incoming.url ?? "").split("?");
  const refused =
    refuseForeign(incoming.headers) ??
    (path === "/pair" ? pairingPage() : refuseWithoutToken(incoming.headers, routes.token));
  if (refused) return refused;

  const endpoint = findEndpoint(path, routes);
  if (!endpoint) {
    const names = [...routes.servers.keys()].join(", ");
    return refusal(404, `Nothing is served at ${path}. Use /api/v2/mcp/<name> with one of: ${names}.`);
  }
  if (incoming.method !== "POST") return [endpoint, undefined];
  const text = await readBody(incoming);
  if (text === undefined) {
    return refusal(
      413,
      `The request is larger than the gateway's limit of ${MAX_BODY_MEGABYTES} MB. Send less at once.`,
    );
  }
  try {
    return [endpoint, JSON.parse(markPayload(text))];
  } catch (error) {
    return refusal(400, `The body is not JSON: ${messageOf(error)}`);
  }
}

export function createRouter(routes: Routes): RequestListener {
  const onerror = (error: Error): void => routes.log(`A request failed: ${error.message}`);
  return async (incoming, outgoing) => {
    const over = new Promise<void>((resolve) => outgoing.once("close", resolve));
    // It fails only when the client leaves in mid-upload.
    const admitted = await admit(incoming, routes).catch(() => refusal(400, "The body was cut short."));
    if (admitted instanceof Response) {
      outgoing.writeHead(admitted.status, Object.fromEntries(admitted.headers)).end(await admitted.text());
      return;
    }
    const [endpoint, body] = admitted;
    const handler = toNodeHandler(
      { fetch: async (request) => exactResponse(await endpoint.serve({ request, body, over })) },
      { onerror },
    );
    await handler(
      incoming,
      {
        // Node holds headers back until the first byte of the body, which for a silent call comes late.
        writeHead: (status, headers) => outgoing.writeHead(status, headers).flushHeaders(),
        write: (chunk) => outgoing.write(chunk),
        end: () => outgoing.end(),
        on: (event, listener) => outgoing.on(event, listener),
        destroyed: outgoing.destroyed,
      },
      body,
    );
  };
}
