import type { ToolResult } from "../../mcp/types.ts";
import type { GuestInput } from "../messages.ts";
import type { ScriptResult } from "../script-result.ts";
import { ask, needsAwait } from "./host.ts";
import { toScriptResult } from "./tool-result.ts";

type Call = (args?: unknown) => Promise<ScriptResult>;

/** Looked up by the language on anything that is awaited or printed. */
const PROBES = new Set(["then", "toJSON"]);
const paths = new WeakMap<object, string>();

function caller(server: string, tool: string): Call {
  const call: Call = (args) =>
    needsAwait(
      ask({ type: "call", server, tool, args: args ?? {} }).then((result) =>
        toScriptResult(result as ToolResult),
      ),
    );
  paths.set(call, `${server}.${tool}`);
  return call;
}

/** An unknown name still leads to the host, which can say what was meant. A bare "not a function" cannot. */
export function withFallback<Target extends object>(
  target: Target,
  fallback: (name: string) => unknown,
): Target {
  return new Proxy(target, {
    get: (known, key) =>
      typeof key === "symbol" || key in known || PROBES.has(key) ? Reflect.get(known, key) : fallback(key),
  });
}

export function makeTools(servers: GuestInput["tools"]): object {
  const known = servers.map(([server, tools]) => {
    const calls = Object.fromEntries(tools.map((tool) => [tool, caller(server, tool)]));
    return [server, withFallback(calls, (tool) => caller(server, tool))];
  });
  return withFallback(Object.fromEntries(known), (server) =>
    withFallback(caller(server, ""), (tool) => caller(server, tool)),
  );
}

/** Lets `toolDocs.describe` take the function itself as well as its name. */
export function referenceTo(tool: unknown): string {
  return (typeof tool === "function" && paths.get(tool)) || String(tool);
}
