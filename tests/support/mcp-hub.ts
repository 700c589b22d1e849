import { onTestFinished } from "vitest";
import { type HubDeps, McpHub } from "../../src/core/mcp/hub.ts";
import type { ServerSettings } from "../../src/core/mcp/server-settings.ts";
import type { CallOptions, JsonObject } from "../../src/core/mcp/types.ts";
import { DEFAULT_SERVER } from "../../src/core/settings/defaults.ts";
import { type Handler, serve } from "./mcp-http.ts";
import { memoryStore } from "./mcp-store.ts";

export function serverSettings(url: string, change: Partial<ServerSettings> = {}): ServerSettings {
  return { ...DEFAULT_SERVER, id: "s", name: "Server", alias: "server", url, ...change };
}

/** A hub that is closed after the test. */
export function createHub(deps: Partial<HubDeps> = {}): McpHub {
  const hub = new McpHub({
    store: memoryStore(),
    hasPermission: async () => true,
    identity: {
      redirectUrl: "http://127.0.0.1/signed-in",
      launch: () => Promise.reject(new Error("No window may open")),
    },
    onChange() {},
    ...deps,
  });
  onTestFinished(() => hub.close());
  return hub;
}

/** A hub with the one server `s`, after its first discovery. */
export async function connect(
  url: string,
  change: Partial<ServerSettings> = {},
  deps: Partial<HubDeps> = {},
) {
  const hub = createHub(deps);
  await hub.configure([serverSettings(url, change)]);
  const status = await hub.discover("s");
  const call = (name: string, args: JsonObject = {}, options: Partial<CallOptions> = {}) =>
    hub.call("s", name, args, { signal: new AbortController().signal, ...options });
  return {
    hub,
    status,
    call,
    text: async (...request: Parameters<typeof call>) =>
      (await call(...request)).content.map((part) => part.text).join("\n"),
    toolNames: () => hub.manifest()[0]!.tools.map((tool) => tool.name),
  };
}

/** Matches a NoticeError. */
export function failure(key: string, ...args: string[]) {
  return { notice: { key, ...(args.length > 0 && { args }) } };
}

/** A server that is stopped after the test. */
export async function serveInTest(handler: Handler, port?: number) {
  const server = await serve(handler, port);
  onTestFinished(server.stop);
  return server;
}
