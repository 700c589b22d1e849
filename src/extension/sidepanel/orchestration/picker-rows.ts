import { own } from "../../../core/lib/own.ts";
import type { ServerSettings } from "../../../core/mcp/server-settings.ts";
import type { Selection } from "../../../core/settings/schema.ts";
import type { ServerState, ToolSummary } from "../../messages/panel.ts";
import { hasName, type ToolNames } from "../tool-names.ts";

export interface Group {
  server: ServerSettings;
  /** Enabled on the server, and not denied. */
  available: ToolSummary[];
  names: ToolNames;
  chosenCount: number;
}

export function groupsOf(
  servers: ServerSettings[],
  states: Map<string, ServerState>,
  tools: Selection["tools"],
): Group[] {
  return servers
    .filter(({ enabled }) => enabled)
    .map((server) => {
      const available = (states.get(server.id)?.tools ?? []).filter(
        ({ name }) => hasName(server.tools, name) && own(server.policies, name) !== "deny",
      );
      const names = tools === "all" ? "all" : (own(tools, server.id) ?? []);
      return {
        server,
        available,
        names,
        chosenCount: available.filter(({ name }) => hasName(names, name)).length,
      };
    });
}

/** The choice with one server's part replaced. With every server whole it is `all`, which takes in later ones. */
export function withServer(
  servers: ServerSettings[],
  tools: Selection["tools"],
  serverId: string,
  names: ToolNames,
): Selection["tools"] {
  const before = tools === "all" ? Object.fromEntries(servers.map(({ id }) => [id, "all" as const])) : tools;
  const after = { ...before, [serverId]: names };
  return servers.every(({ id }) => own(after, id) === "all") ? "all" : after;
}
