import { fork } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import type { TransportKind } from "../../src/core/mcp/types.ts";

export interface RunningServer {
  url: string;
  port: number;
  stop(): Promise<void>;
}

export const LOOPBACK_ONLY = new URL("./mcp-loopback-only.mjs", import.meta.url).href;

const EVERYTHING = createRequire(import.meta.url).resolve(
  "@modelcontextprotocol/server-everything/dist/index.js",
);

/** The official everything server, on loopback. Give the port of a stopped one to restart it. */
export async function startEverythingServer(
  transport: TransportKind = "streamable-http",
  port = 0,
): Promise<RunningServer> {
  const child = fork(EVERYTHING, [transport === "sse" ? "sse" : "streamableHttp"], {
    execArgv: ["--import", LOOPBACK_ONLY],
    // Its get-env tool returns the whole environment.
    env: { PORT: String(port), SystemRoot: process.env.SystemRoot },
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  let log = "";
  child.stderr?.on("data", (chunk) => {
    log = (log + chunk).slice(-2000);
  });
  const exited = once(child, "exit");
  const [listening] = await Promise.race([once(child, "message"), exited]);
  if (!listening?.port) throw new Error(`The everything server did not start:\n${log}`);
  return {
    url: `http://127.0.0.1:${listening.port}/${transport === "sse" ? "sse" : "mcp"}`,
    port: listening.port,
    async stop() {
      child.kill();
      await exited;
    },
  };
}
