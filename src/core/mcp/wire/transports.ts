import {
  type FetchLike,
  parseJSONRPCMessage,
  SSEClientTransport,
  SseError,
  StreamableHTTPClientTransport,
} from "@modelcontextprotocol/client";
import { EventSourceParserStream } from "eventsource-parser/stream";
import { notice } from "../../i18n/notice.ts";
import { exactFetch } from "../exact-wire.ts";
import { connectionLost, ServerFailure } from "../failure.ts";
import type { OpenRequests } from "./open-requests.ts";
import { isEventStream, watchBody } from "./watch-body.ts";

/** Carries a request's tag through the SDK to its fetch. It is taken off before the request leaves. */
export const TAG_HEADER = "chat-plus-exchange";

export interface SavedSession {
  sessionId: string;
  protocolVersion: string;
}

function watchingFetch(send: FetchLike, openRequests: OpenRequests): FetchLike {
  return exactFetch(async (url, init) => {
    const headers = new Headers(init?.headers);
    const openRequest = openRequests.get(headers.get(TAG_HEADER));
    headers.delete(TAG_HEADER);
    return watchBody(await send(url, { ...init, headers }), {
      event: (data) => openRequest && openRequests.noteEvent(data, openRequest),
      tooLarge: (failure) => (openRequest ? openRequest.fail(failure) : openRequests.failOnly(failure)),
    });
  });
}

export class HttpTransport extends StreamableHTTPClientTransport {
  readonly #url: URL;
  readonly #fetch: FetchLike;
  readonly #openRequests: OpenRequests;

  constructor(url: URL, send: FetchLike, openRequests: OpenRequests, saved?: SavedSession) {
    const watching = watchingFetch(send, openRequests);
    // The SDK would hold its own stream open for good. Ours is `openStream`, which can be given up.
    const withoutStandingStream: FetchLike = async (target, init) =>
      init?.method === "GET" && !new Headers(init.headers).has("last-event-id")
        ? new Response(null, { status: 405 })
        : watching(target, init);
    super(url, { ...saved, fetch: withoutStandingStream });
    this.#url = url;
    this.#fetch = watching;
    this.#openRequests = openRequests;
  }

  /** Left alone, the SDK waits on after a response's stream has ended, and keeps a cancelled one open. */
  override send(...[message, options]: Parameters<StreamableHTTPClientTransport["send"]>): Promise<void> {
    const openRequest = this.#openRequests.get(options?.headers?.[TAG_HEADER]);
    if (!openRequest) return super.send(message, options);
    return super.send(message, {
      ...options,
      requestSignal: openRequest.signal,
      // A result that came just before the end is still on its way through the SDK's promises.
      onRequestStreamEnd: () =>
        setTimeout(() => this.#openRequests.get(options?.headers?.[TAG_HEADER])?.fail(connectionLost())),
    });
  }

  /** Opens the stream for what the server sends unasked. Rejects if the server has none. */
  async openStream(signal: AbortSignal): Promise<{ closed: Promise<unknown> }> {
    const headers = new Headers({ accept: "text/event-stream" });
    if (this.sessionId) headers.set("mcp-session-id", this.sessionId);
    if (this.protocolVersion) headers.set("mcp-protocol-version", this.protocolVersion);
    const response = await this.#fetch(this.#url, { headers, signal });
    if (!response.body || !isEventStream(response)) throw connectionLost();
    const deliver = ({ event = "message", data }: { event?: string; data: string }): void => {
      if (event === "message" && data !== "") this.onmessage?.(parseJSONRPCMessage(JSON.parse(data)));
    };
    const reading = response.body
      .pipeThrough(new TextDecoderStream())
      .pipeThrough(new EventSourceParserStream())
      .pipeTo(new WritableStream({ write: deliver }));
    return { closed: Promise.allSettled([reading]) };
  }
}

export class SseTransport extends SSEClientTransport {
  readonly #endpointTimeoutMs: number;
  /** The SDK's event source keeps only the text of what fetch throws. */
  readonly #opening: { failure?: unknown };

  constructor(url: URL, send: FetchLike, openRequests: OpenRequests, endpointTimeoutMs: number) {
    const watching = watchingFetch(send, openRequests);
    const opening: { failure?: unknown } = {};
    const remembering: FetchLike = (target, init) =>
      watching(target, init).catch((failure: unknown) => {
        opening.failure = failure;
        throw failure;
      });
    super(url, { fetch: remembering });
    this.#opening = opening;
    this.#endpointTimeoutMs = endpointTimeoutMs;
    // The event source would reconnect by itself, to a new session that was never initialised.
    this.onerror = (error) => {
      if (error instanceof SseError) queueMicrotask(() => void this.close());
    };
  }

  override start(): Promise<void> {
    return new Promise((resolve, reject) => {
      const noEndpoint = new ServerFailure(notice("serverNoEndpoint"), { kind: "lost" });
      const timer = setTimeout(reject, this.#endpointTimeoutMs, noEndpoint);
      super
        .start()
        .then(resolve, (error: unknown) => reject(this.#opening.failure ?? error))
        .finally(() => clearTimeout(timer));
    });
  }
}
