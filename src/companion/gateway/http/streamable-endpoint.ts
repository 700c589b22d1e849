import { randomUUID } from "node:crypto";
import {
  createMcpHandler,
  isInitializeRequest,
  isSpecType,
  type McpHttpHandler,
  WebStandardStreamableHTTPServerTransport,
} from "@modelcontextprotocol/server";
import { z } from "zod";
import type { Backend } from "../backend/backend.ts";
import { messageOf } from "../log.ts";
import { createRelay } from "../relay/relay.ts";
import { Rounds } from "../relay/rounds.ts";
import { serveSession } from "../relay/session.ts";
import { type Endpoint, failureOf, type Incoming, KEEP_ALIVE_MS, refusal } from "./endpoint.ts";

interface Session {
  transport: WebStandardStreamableHTTPServerTransport;
  openRequests: number;
  /** The requests of a batch share one stream. */
  sendsBatches?: boolean;
}

/** Most clients leave without ending their session. */
const MAX_IDLE_SESSIONS = 100;

const resourceListen = z.object({
  method: z.literal("subscriptions/listen"),
  params: z.object({ notifications: z.object({ resourceSubscriptions: z.array(z.string()) }) }),
});

/** Streamable HTTP: sessions for clients that send `initialize`, and single requests for 2026-07-28. */
export class StreamableEndpoint implements Endpoint {
  /** The least recently used comes first. */
  private readonly sessions = new Map<string, Session>();
  private readonly sessionless: McpHttpHandler;

  constructor(private readonly backend: Backend) {
    const rounds = new Rounds();
    this.sessionless = createMcpHandler(
      ({ era, requestInfo }) =>
        createRelay(backend, {
          handshake: requestInfo?.headers.get("mcp-method") === "server/discover",
          rounds: era === "modern" ? rounds : undefined,
        }),
      {
        bus: backend.events,
        // Only a stream can keep a silent call's connection alive.
        responseMode: "sse",
        keepAliveMs: KEEP_ALIVE_MS,
      },
    );
  }

  async serve(incoming: Incoming): Promise<Response> {
    const { request, body } = incoming;
    const sessionId = request.headers.get("mcp-session-id");
    if (sessionId) return this.serveInSession(sessionId, incoming);
    if (request.method !== "POST") {
      return refusal(405, "This is an MCP endpoint for Streamable HTTP. Start with a POST.", {
        allow: "POST",
      });
    }
    try {
      if (isInitializeRequest(body)) return await this.serveInSession(await this.openSession(), incoming);
      await this.backend.client();
    } catch (error) {
      const failure = failureOf(body, error);
      return failure ? Response.json(failure) : refusal(502, messageOf(error));
    }
    await this.watchResources(incoming);
    return this.sessionless.fetch(request, { parsedBody: body });
  }

  async close(): Promise<void> {
    const transports = [...this.sessions.values()].map(({ transport }) => transport);
    await Promise.all([this.sessionless, ...transports].map((open) => open.close()));
  }

  private async openSession(): Promise<string> {
    const id = randomUUID();
    const transport = new WebStandardStreamableHTTPServerTransport({
      sessionIdGenerator: () => id,
      keepAliveMs: KEEP_ALIVE_MS,
    });
    transport.onclose = (): void => void this.sessions.delete(id);
    await serveSession(this.backend, transport);
    const idle = [...this.sessions.values()].filter(({ openRequests }) => openRequests === 0);
    await Promise.all(idle.slice(0, -MAX_IDLE_SESSIONS).map((session) => session.transport.close()));
    this.sessions.set(id, { transport, openRequests: 0 });
    return id;
  }

  private async serveInSession(id: string, { request, body, over }: Incoming): Promise<Response> {
    const session = this.sessions.get(id);
    if (!session) return refusal(404, "Session not found. Connect again.");
    this.sessions.delete(id);
    this.sessions.set(id, session);
    session.openRequests++;
    over.then(() => session.openRequests--);
    session.sendsBatches ||= Array.isArray(body);
    const response = await session.transport.handleRequest(request, { parsedBody: body });
    // A cancelled request is never answered, so its stream would hold one of the client's connections for ever.
    const cancelled = isSpecType.CancelledNotification(body) ? body.params.requestId : undefined;
    if (cancelled !== undefined && !session.sendsBatches) session.transport.closeSSEStream(cancelled);
    return response;
  }

  /** The SDK serves a listening client from the event bus, but the server must be asked for the updates. */
  private async watchResources({ body, over }: Incoming): Promise<void> {
    const uris = resourceListen.safeParse(body).data?.params.notifications.resourceSubscriptions ?? [];
    for (const watch of await Promise.allSettled(uris.map((uri) => this.backend.watch(uri)))) {
      if (watch.status === "fulfilled") over.then(watch.value);
    }
  }
}
