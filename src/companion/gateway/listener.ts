import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { setImmediate } from "node:timers/promises";
import type { Backend } from "./backend/backend.ts";
import { type Endpoints, endpointsOf } from "./http/endpoints.ts";
import { createRouter } from "./http/router.ts";
import { type Log, systemCodeOf } from "./log.ts";

/** The gateway's HTTP side. No request can change what it serves. */
export interface Listener {
  origin: string;
  /** `key` ends the server's URL, and must be free. */
  serve(key: string, backend: Backend): void;
  /** Settles once the server's processes have ended. */
  withdraw(key: string): Promise<void>;
  close(): Promise<void>;
}

interface ListenerOptions {
  /** 0 takes any free port. */
  port: number;
  token: string;
  log: Log;
}

const HOST = "127.0.0.1";

async function listen(http: Server, port: number): Promise<string> {
  try {
    await once(http.listen(port, HOST), "listening");
  } catch (error) {
    const fix = "choose another port with --port.";
    switch (systemCodeOf(error)) {
      case "EADDRINUSE":
        throw new Error(`Port ${port} is in use, perhaps by another gateway. Stop that program, or ${fix}`);
      case "EACCES":
        throw new Error(`The system does not let you use port ${port}: ${fix}`);
      default:
        throw error;
    }
  }
  return `http://${HOST}:${(http.address() as AddressInfo).port}`;
}

export async function startListener({ port, token, log }: ListenerOptions): Promise<Listener> {
  const servers = new Map<string, Endpoints & { backend: Backend }>();
  const http = createServer(createRouter({ token, servers, log }));
  const origin = await listen(http, port);

  async function withdraw(key: string): Promise<void> {
    const served = servers.get(key);
    if (!served) return;
    servers.delete(key);
    // The backend goes first, and each step gets time to write, so that clients hear what became of their calls.
    await served.backend.close();
    await setImmediate();
    await Promise.all([served.mcp.close(), served.sse.close()]);
    await setImmediate();
  }

  return {
    origin,
    serve(key, backend): void {
      servers.set(key, { backend, ...endpointsOf(backend) });
    },
    withdraw,
    async close(): Promise<void> {
      http.close();
      await Promise.all([...servers.keys()].map(withdraw));
      http.closeAllConnections();
    },
  };
}
