import { own } from "../lib/own.ts";
import { chosenPolicy } from "../mcp/policy.ts";
import type { Manifest } from "../mcp/types.ts";
import { DEFAULT_SITE } from "./defaults.ts";
import type { Selection, Settings, SiteSettings } from "./schema.ts";

export function siteOf(settings: Settings, host: string): SiteSettings {
  return own(settings.sites, host) ?? DEFAULT_SITE;
}

function lists(names: "all" | string[] | undefined, name: string): boolean {
  return names === "all" || (names?.includes(name) ?? false);
}

export function selectsServer(selection: Selection, serverId: string): boolean {
  return selection.tools === "all" || (own(selection.tools, serverId)?.length ?? 0) > 0;
}

/** The tools that are enabled on their server, not denied, and chosen in `selection`. */
export function selectedTools(manifest: Manifest, settings: Settings, selection: Selection): Manifest {
  if (!settings.enabled || !selection.active) return [];
  return manifest.flatMap((server) => {
    const stored = settings.servers.find(({ id }) => id === server.id);
    if (!stored?.enabled || !selectsServer(selection, server.id)) return [];
    const chosen = selection.tools === "all" ? "all" : own(selection.tools, server.id);
    const tools = server.tools.filter(
      ({ name }) => lists(stored.tools, name) && lists(chosen, name) && chosenPolicy(stored, name) !== "deny",
    );
    // Choosing single tools does not hand over the rest of the server's data.
    const hasResources = server.hasResources && chosen === "all" && stored.policy !== "deny";
    return tools.length > 0 || hasResources ? [{ ...server, tools, hasResources }] : [];
  });
}
