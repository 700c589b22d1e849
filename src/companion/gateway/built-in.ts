import { InMemoryTransport, type Server, type Transport } from "@modelcontextprotocol/server";

interface Extras {
  /** Methods beyond MCP's, which the relay passes on to no other kind of server. */
  ownMethods?: string[];
  /** For instructions that change while the server runs. */
  instructions?(): Promise<string>;
}

export type BuiltInTransport = Transport & Extras;

interface Lifetime {
  /** Runs before the handshake. If it fails, so does the start. */
  open(): Promise<Server>;
  /** Ends what the server has started. */
  close?(): Promise<void>;
}

/** Runs a server in this process, and gives the client's end of the line to it. */
export function serveBuiltIn({ open, close }: Lifetime, extras: Extras = {}): BuiltInTransport {
  const [clientEnd, serverEnd] = InMemoryTransport.createLinkedPair();
  const line = { start: clientEnd.start.bind(clientEnd), close: clientEnd.close.bind(clientEnd) };
  return Object.assign(clientEnd, extras, {
    async start(): Promise<void> {
      await (await open()).connect(serverEnd);
      await line.start();
    },
    async close(): Promise<void> {
      await line.close();
      await close?.();
    },
  });
}
