import { randomUUID } from "node:crypto";
import { isSpecType, type JSONRPCMessage, type Transport } from "@modelcontextprotocol/server";
import type { Backend } from "../backend/backend.ts";
import { serveSession } from "../relay/session.ts";
import { type Endpoint, failureOf, type Incoming, KEEP_ALIVE_MS, refusal } from "./endpoint.ts";

/** The server's half of the HTTP+SSE transport of 2024-11-05, which version 2 of the SDK leaves out. */
class SseTransport implements Transport {
  onclose?: () => void;
  onmessage?: (message: JSONRPCMessage) => void;

  readonly sessionId = randomUUID();
  private controller?: ReadableStreamDefaultController<Uint8Array>;
  private readonly keepAlive = setInterval(() => this.write(": keep-alive"), KEEP_ALIVE_MS);

  respond(path: string): Response {
    const stream = new ReadableStream<Uint8Array>({
      start: (controller): void => {
        this.controller = controller;
      },
      cancel: (): void => {
        this.controller = undefined;
      },
    });
    this.write(`event: endpoint\ndata: ${path}?sessionId=${this.sessionId}`);
    return new Response(stream, {
      headers: { "content-type": "text/event-stream", "cache-control": "no-store" },
    });
  }

  async start(): Promise<void> {}

  async send(message: JSONRPCMessage): Promise<void> {
    this.write(`event: message\ndata: ${JSON.stringify(message)}`);
  }

  async close(): Promise<void> {
    clearInterval(this.keepAlive);
    this.controller?.close();
    this.controller = undefined;
    this.onclose?.();
  }

  private write(event: string): void {
    this.controller?.enqueue(Buffer.from(`${event}\n\n`));
  }
}

/** A GET opens a session's stream, and names the URL to which its messages are posted. */
export class SseEndpoint implements Endpoint {
  private readonly sessions = new Map<string, { transport: SseTransport; served: Promise<void> }>();

  constructor(private readonly backend: Backend) {}

  async serve({ request, body, over }: Incoming): Promise<Response> {
    const url = new URL(request.url);
    if (request.method === "GET") return this.open(over).respond(url.pathname);

    const sessionId = url.searchParams.get("sessionId");
    if (request.method !== "POST" || sessionId === null) {
      return refusal(405, "This is an MCP endpoint for SSE. Start with a GET, or use the /mcp/ URL.", {
        allow: "GET",
      });
    }
    const session = this.sessions.get(sessionId);
    if (!session) return refusal(404, "Session not found. Connect again.");
    const messages = [body].flat();
    if (!messages.every(isSpecType.JSONRPCMessage))
      return refusal(400, "The body is not a JSON-RPC message.");

    const { transport, served } = session;
    for (const message of messages) {
      served.then(
        () => transport.onmessage?.(message),
        (error: unknown) => {
          const failure = failureOf(message, error);
          if (failure) transport.send(failure);
        },
      );
    }
    return new Response(null, { status: 202 });
  }

  async close(): Promise<void> {
    await Promise.all([...this.sessions.values()].map(({ transport }) => transport.close()));
  }

  private open(over: Promise<void>): SseTransport {
    const transport = new SseTransport();
    const served = serveSession(this.backend, transport);
    this.sessions.set(transport.sessionId, { transport, served });
    // A server that failed to start is reported in answer to the client's requests.
    Promise.allSettled([over, served]).then(() => {
      this.sessions.delete(transport.sessionId);
      return transport.close();
    });
    return transport;
  }
}
