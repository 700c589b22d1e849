import { isRecord } from "../../lib/own.ts";
import type { ServerEntry } from "./types.ts";

function at(value: unknown, ...path: string[]): unknown {
  return path.reduce((inner, key) => (isRecord(inner) ? inner[key] : undefined), value);
}

function namesIn(...lists: unknown[]): string[] {
  return lists.flat().filter((name) => typeof name === "string");
}

/** Some apps switch servers and tools off beside their list. `name` is the server's key in that list. */
export function applySwitches(server: ServerEntry, name: string, config: unknown, project?: string): void {
  // Gemini CLI, and Claude Code.
  const allowed = namesIn(at(config, "mcp", "allowed"), at(config, "allowMCPServers"));
  const off = namesIn(
    at(config, "mcp", "excluded"),
    at(config, "excludeMCPServers"),
    at(config, "projects", project ?? "", "disabledMcpServers"),
  );
  // OpenCode, as "tools": { "server_tool": false } or { "server*": false }.
  const switches = at(config, "tools");
  const patterns = Object.keys(isRecord(switches) ? switches : {}).filter(
    (key) => at(switches, key) === false,
  );
  const isOff = off.includes(name) || patterns.includes(`${name}*`) || patterns.includes(`${name}_*`);
  if (isOff || (allowed.length > 0 && !allowed.includes(name))) server.enabled = false;

  const ofServer = patterns
    .filter((key) => key.startsWith(`${name}_`) && !key.includes("*"))
    .map((key) => key.slice(name.length + 1));
  const excluded = namesIn(
    server.excludeTools,
    at(config, "excludeTools"),
    at(config, "tools", "exclude"),
    ofServer,
  );
  if (excluded.length > 0) server.excludeTools = excluded;
}
