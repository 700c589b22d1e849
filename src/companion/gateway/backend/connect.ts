import {
  Client,
  type ClientOptions,
  type ElicitResult,
  ProtocolError,
  SdkError,
  SdkErrorCode,
  type Transport,
} from "@modelcontextprotocol/client";
import type { ServerEventBus } from "@modelcontextprotocol/server";
import { version } from "../../../../package.json";
import { messageOf } from "../log.ts";
import type { Ask } from "./questions.ts";
import type { RootSource } from "./roots.ts";

export interface BackendTransport extends Transport {
  explain?(fallback: string): string;
  /** What a server of the gateway's own adds to the protocol. No other server is sent such requests. */
  ownMethods?: string[];
  /** For a server in this process whose instructions change. It is asked at each client's handshake. */
  instructions?(): Promise<string>;
}

export interface Connection {
  client: Client;
  transport: BackendTransport;
}

interface Wiring {
  open(): BackendTransport;
  events: ServerEventBus;
  ask: Ask;
  roots?: RootSource;
}

export const GATEWAY_INFO = { name: "chat-plus-gateway", version };

/** Clients set their own limits. This is the longest delay that a timer takes. */
export const NO_TIMEOUT = 2 ** 31 - 1;

/** Long enough for npx to download a server. */
const START_SECONDS = 120;

export function explain(transport: BackendTransport, fallback: string): string {
  return transport.explain?.(fallback) ?? fallback.replace(/\.?$/, ".");
}

function createClient({ events, ask, roots }: Wiring, options: ClientOptions): Client {
  // The roots are the gateway's, never a client's: all clients share the server.
  const capabilities = { elicitation: { form: {} }, ...(roots && { roots: { listChanged: true } }) };
  const client = new Client(GATEWAY_INFO, { ...options, capabilities });
  if (roots) client.setRequestHandler("roots/list", () => ({ roots: roots.list() }));
  client.setRequestHandler(
    "elicitation/create",
    (question, { mcpReq }): Promise<ElicitResult> => ask(question, mcpReq.signal),
  );
  for (const list of ["tools", "prompts", "resources"] as const) {
    client.setNotificationHandler(`notifications/${list}/list_changed`, () =>
      events.publish({ kind: `${list}_list_changed` }),
    );
  }
  client.setNotificationHandler("notifications/resources/updated", ({ params }) =>
    events.publish({ kind: "resource_updated", uri: params.uri }),
  );
  return client;
}

/**
 * Starts a server and shakes hands. `initialize` comes first because older servers may exit or hang on
 * anything else; a server that speaks only 2026-07-28 refuses it, and is started again.
 */
export async function connect(wiring: Wiring, options: ClientOptions = {}): Promise<Connection> {
  const transport = wiring.open();
  const client = createClient(wiring, options);
  try {
    await client.connect(transport, { timeout: START_SECONDS * 1000 });
    if (client.getProtocolEra() === "modern") {
      await client
        .listen({ toolsListChanged: true, promptsListChanged: true, resourcesListChanged: true })
        .catch(
          () => {}, // A server whose lists never change need not offer this.
        );
    }
    return { client, transport };
  } catch (error) {
    await transport.close();
    if (error instanceof ProtocolError && !options.versionNegotiation) {
      return connect(wiring, { versionNegotiation: { mode: "auto" } });
    }
    const silent = error instanceof SdkError && error.code === SdkErrorCode.RequestTimeout;
    const cause = silent
      ? `it did not answer within ${START_SECONDS} s. Check that the command starts an MCP server on stdio`
      : messageOf(error);
    throw new Error(explain(transport, cause), { cause: error });
  }
}
