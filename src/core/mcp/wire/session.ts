import { type FetchLike, SdkError, SdkErrorCode } from "@modelcontextprotocol/client";
import * as z from "zod";
import { connectionLost, toFailure } from "../failure.ts";
import { RELAY_KEY } from "../relayed.ts";
import type { JsonObject, ToolServer } from "../types.ts";
import { ChatPlusClient } from "./client.ts";
import { Listener } from "./listener.ts";
import { type OpenRequest, silentFor } from "./open-request.ts";
import { OpenRequests } from "./open-requests.ts";
import { endpointTimeoutMs, type Route } from "./routes.ts";
import type { StreamBudget, StreamHolder } from "./stream-budget.ts";
import { HttpTransport, type SavedSession, SseTransport, TAG_HEADER } from "./transports.ts";

/** A gateway may have to download a server before it can answer. */
const HANDSHAKE_TIMEOUT_MS = 60_000;
const GOODBYE_TIMEOUT_MS = 1000;
/** The SDK's clock cannot be paused, so it is set to the most that a timer holds. */
const NEVER_MS = 2 ** 31 - 1;

const anyResult = z.looseObject({});

export interface SessionDeps {
  fetch: FetchLike;
  budget: StreamBudget;
  isIdle(): boolean;
  onToolsChanged(): void;
}

/** One live link to a server, in whichever protocol version it speaks. */
export class Session {
  readonly route: Route;
  readonly client: ChatPlusClient;
  /** When the server last answered; 0 once there is reason to doubt that it is still there. */
  heardAt = 0;
  readonly #deps: SessionDeps;
  readonly #openRequests = new OpenRequests();
  readonly #transport: HttpTransport | SseTransport;
  readonly #listener: Listener;
  readonly #open = new AbortController();
  #retired = false;

  constructor(route: Route, deps: SessionDeps, saved?: SavedSession) {
    this.route = route;
    this.#deps = deps;
    const url = new URL(route.url);
    this.#transport =
      route.transport === "sse"
        ? new SseTransport(url, deps.fetch, this.#openRequests, endpointTimeoutMs(url))
        : new HttpTransport(url, deps.fetch, this.#openRequests, saved);
    this.client = new ChatPlusClient(route.probe);
    if (saved) this.client.avoidEarlierRequestIds();
    this.client.setNotificationHandler("notifications/tools/list_changed", deps.onToolsChanged);
    this.client.setRequestHandler("elicitation/create", (request, { mcpReq }) =>
      this.#openRequests.answer(mcpReq.id, request, mcpReq.signal),
    );
    this.client.onclose = () => this.#open.abort();
    this.#listener = new Listener({
      open: (signal) => this.#openStream(signal),
      tryClaim: (stream) => deps.budget.tryClaim(this.#holder(stream)),
      onClosed: () => {
        this.heardAt = 0;
      },
    });
    this.#open.signal.addEventListener("abort", () => {
      this.#listener.close();
      void this.#transport.close();
    });
  }

  get usable(): boolean {
    return !this.#open.signal.aborted && !this.#retired;
  }

  get protocolVersion(): string {
    const resumed = this.#transport instanceof HttpTransport ? this.#transport.protocolVersion : undefined;
    return this.client.getNegotiatedProtocolVersion() ?? resumed ?? "";
  }

  /** What the server last said of itself. A resumed session has had no handshake to learn it from. */
  get introduction(): Pick<ToolServer, "hasResources" | "hasPrompts" | "instructions"> | undefined {
    const { capabilities, instructions } = this.client.getDiscoverResult() ?? {
      capabilities: this.client.getServerCapabilities(),
      instructions: this.client.getInstructions(),
    };
    if (!capabilities) return undefined;
    return {
      hasResources: capabilities.resources !== undefined,
      hasPrompts: capabilities.prompts !== undefined,
      instructions: instructions?.trim() || undefined,
    };
  }

  /** For a server that the gateway relays: whether the gateway is signed in there. */
  get relay(): { signedIn: boolean } | undefined {
    const relay = this.client.getServerCapabilities()?.experimental?.[RELAY_KEY];
    return relay && { signedIn: relay.signedIn === true };
  }

  /** What a later start of the background needs in order to go on with this session. */
  get saved(): SavedSession | undefined {
    const sessionId = this.#transport instanceof HttpTransport ? this.#transport.sessionId : undefined;
    return sessionId ? { sessionId, protocolVersion: this.protocolVersion } : undefined;
  }

  async connect(): Promise<void> {
    try {
      if (this.route.transport === "sse") await this.#deps.budget.claim(this.#holder(this.#open));
      if (!this.usable) throw connectionLost();
      // The SDK's own timeout leaves out the `initialized` notification.
      await within(HANDSHAKE_TIMEOUT_MS, this.client.connect(this.#transport, { timeout: NEVER_MS }));
    } catch (error) {
      this.#open.abort();
      const probeTimedOut = error instanceof SdkError && error.code === SdkErrorCode.RequestTimeout;
      throw probeTimedOut ? connectionLost() : toFailure(error);
    }
  }

  async listen(): Promise<void> {
    if (this.route.transport === "streamable-http") await this.#listener.ensure();
  }

  /** Rejects with a ServerFailure, or with the reason for which the request was aborted. */
  async send(
    method: string,
    params: JsonObject,
    openRequest: OpenRequest,
    headers = {},
  ): Promise<JsonObject> {
    const tag = this.#openRequests.add(openRequest);
    try {
      const result = await this.client.request({ method, params }, anyResult, {
        signal: openRequest.signal,
        timeout: NEVER_MS,
        allowInputRequired: true,
        headers: { ...headers, [TAG_HEADER]: tag },
        onprogress: openRequest.takesProgress ? (progress) => openRequest.progress(progress) : undefined,
      });
      this.heardAt = Date.now();
      return result;
    } catch (error) {
      throw openRequest.signal.aborted ? openRequest.signal.reason : toFailure(error);
    } finally {
      this.#openRequests.delete(tag);
      if (this.#retired) this.retire();
    }
  }

  /** Closes once the requests in flight have their own outcomes, which closing would make unknown. */
  retire(): void {
    this.#retired = true;
    if (this.#openRequests.size === 0) this.#open.abort();
  }

  /** Closes now, and tells the server that it may forget the session. */
  async end(): Promise<void> {
    if (this.#transport instanceof HttpTransport && !this.#open.signal.aborted) {
      await Promise.allSettled([within(GOODBYE_TIMEOUT_MS, this.#transport.terminateSession())]);
    }
    this.#open.abort();
  }

  #holder(stream: AbortController): StreamHolder {
    return { origin: new URL(this.route.url).origin, isIdle: this.#deps.isIdle, stream };
  }

  async #openStream(signal: AbortSignal): Promise<{ closed: Promise<unknown> }> {
    if (this.client.getProtocolEra() !== "modern" && this.#transport instanceof HttpTransport) {
      return this.#transport.openStream(signal);
    }
    if (!this.client.getServerCapabilities()?.tools?.listChanged) throw new Error("Nothing to listen for");
    return this.client.listen({ toolsListChanged: true }, { signal });
  }
}

function within<Value>(milliseconds: number, work: Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(silentFor(milliseconds)), milliseconds);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
