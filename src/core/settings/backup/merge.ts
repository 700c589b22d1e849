import { own } from "../../lib/own.ts";
import { isUsable, serverAlias } from "../../mcp/alias.ts";
import type { ServerSettings } from "../../mcp/server-settings.ts";
import { DEFAULT_SERVER, DEFAULT_SITE } from "../defaults.ts";
import { upsert } from "../edits.ts";
import type { Selection, Settings, SiteSettings } from "../schema.ts";
import type { BackupContent, BackupServer, BackupSite } from "./content.ts";
import { sameAddress, sameOrigin, withStoredSecrets } from "./secrets.ts";

/** The stored id for each imported one. A server that was added twice over, here and there, has two ids. */
function matchServerIds(stored: ServerSettings[], imported: BackupServer[]): Map<string, string> {
  const ids = new Map(imported.map(({ id }) => [id, id]));
  const unclaimed = new Set(stored.filter(({ id }) => !ids.has(id)));
  for (const { id, name, url } of imported) {
    if (stored.some((server) => server.id === id)) continue;
    const twin = [...unclaimed].find((server) => server.name === name && sameAddress(server.url, url));
    if (!twin) continue;
    unclaimed.delete(twin);
    ids.set(id, twin.id);
  }
  return ids;
}

function aliasFor({ alias, name }: BackupServer, taken: string[]): string {
  return alias !== undefined && isUsable(alias) && !taken.includes(alias) ? alias : serverAlias(name, taken);
}

function mergeServers(current: Settings, backup: BackupContent, ids: Map<string, string>): ServerSettings[] {
  const aliases = current.servers.map(({ alias }) => alias);
  const merged = backup.servers.map((imported): ServerSettings => {
    const id = ids.get(imported.id) ?? imported.id;
    const stored = current.servers.find((server) => server.id === id);
    const alias = stored?.alias ?? aliasFor(imported, aliases);
    aliases.push(alias);
    // Keys and permissions were given to one origin, and do not follow the id to another.
    const kept = stored && sameOrigin(stored.url, imported.url) ? stored : undefined;
    const server = { ...DEFAULT_SERVER, ...kept, ...imported, id, alias };
    return kept && !backup.includesSecrets ? { ...server, ...withStoredSecrets(server, kept) } : server;
  });
  return upsert(current.servers, merged);
}

function renameServers(tools: Selection["tools"], ids: Map<string, string>): Selection["tools"] {
  if (tools === "all") return tools;
  return Object.fromEntries(Object.entries(tools).map(([id, names]) => [ids.get(id) ?? id, names]));
}

function mergeSite(stored: SiteSettings, imported: BackupSite, ids: Map<string, string>): SiteSettings {
  const defaults = { ...stored.defaults, ...imported.defaults };
  if (imported.defaults?.tools) defaults.tools = renameServers(imported.defaults.tools, ids);
  return { ...stored, ...imported, defaults };
}

/** Adds and updates; an import never removes a server, a preset or a site. */
export function mergeBackup(current: Settings, backup: BackupContent): Settings {
  const ids = matchServerIds(current.servers, backup.servers);
  const sites = [...backup.sites].map(([host, site]): [string, SiteSettings] => [
    host,
    mergeSite(own(current.sites, host) ?? DEFAULT_SITE, site, ids),
  ]);
  return {
    ...current,
    ...backup.general,
    loop: { ...current.loop, ...backup.loop },
    servers: mergeServers(current, backup, ids),
    presets: upsert(current.presets, backup.presets),
    sites: { ...current.sites, ...Object.fromEntries(sites) },
  };
}
