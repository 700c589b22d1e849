import * as z from "zod";
import { serverAlias } from "../mcp/alias.ts";
import { serverSchema } from "../mcp/server-settings.ts";
import { DEFAULT_SERVER } from "./defaults.ts";
import { readHost } from "./host.ts";
import {
  loopSchema,
  presetSchema,
  type Selection,
  type Settings,
  settingsSchema,
  siteSchema,
} from "./schema.ts";
import { siteOf } from "./selection.ts";

const serverFields = serverSchema.omit({ id: true, alias: true }).partial();
const newServer = serverFields.extend(serverSchema.pick({ id: true, name: true, url: true }).shape);
export type NewServer = z.infer<typeof newServer>;

const host = z.string().refine((text) => readHost(text) === text, "Not a host name");

/** An edit names only what it changes, so the panels of two windows cannot undo each other's work. */
export const editSchema = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("general"),
    change: settingsSchema.pick({ enabled: true, theme: true, language: true }).partial(),
  }),
  z.object({ type: z.literal("loop"), change: loopSchema.partial() }),
  z.object({ type: z.literal("put-servers"), servers: z.array(newServer) }),
  z.object({ type: z.literal("server"), id: z.string(), change: serverFields }),
  z.object({ type: z.literal("remove-server"), id: z.string() }),
  z.object({ type: z.literal("put-preset"), preset: presetSchema }),
  z.object({ type: z.literal("remove-preset"), id: z.string() }),
  z.object({ type: z.literal("site"), host, change: siteSchema.partial() }),
  z.object({ type: z.literal("remove-site"), host }),
]);
export type Edit = z.infer<typeof editSchema>;

/** Replaces the items whose id is known, in place, and appends the others. */
export function upsert<Item extends { id: string }>(stored: Item[], items: Item[]): Item[] {
  return [...new Map([...stored, ...items].map((item) => [item.id, item])).values()];
}

export function without<Value>(record: Record<string, Value>, key: string): Record<string, Value> {
  return Object.fromEntries(Object.entries(record).filter(([other]) => other !== key));
}

function putServer(settings: Settings, server: NewServer): Settings {
  const stored = settings.servers.find(({ id }) => id === server.id);
  const taken = settings.servers.map(({ alias }) => alias);
  const base = stored ?? { ...DEFAULT_SERVER, alias: serverAlias(server.name, taken) };
  return { ...settings, servers: upsert(settings.servers, [{ ...base, ...server }]) };
}

function mapSiteDefaults(settings: Settings, change: (defaults: Selection) => Selection): Settings {
  const sites = Object.entries(settings.sites).map(([key, site]) => [
    key,
    { ...site, defaults: change(site.defaults) },
  ]);
  return { ...settings, sites: Object.fromEntries(sites) };
}

export function applyEdit(settings: Settings, edit: Edit): Settings {
  const { servers, presets, sites } = settings;
  switch (edit.type) {
    case "general":
      return { ...settings, ...edit.change };
    case "loop":
      return { ...settings, loop: { ...settings.loop, ...edit.change } };
    case "put-servers":
      return edit.servers.reduce(putServer, settings);
    case "server":
      return {
        ...settings,
        servers: servers.map((server) => (server.id === edit.id ? { ...server, ...edit.change } : server)),
      };
    case "remove-server":
      return mapSiteDefaults(
        { ...settings, servers: servers.filter(({ id }) => id !== edit.id) },
        (defaults) =>
          defaults.tools === "all" ? defaults : { ...defaults, tools: without(defaults.tools, edit.id) },
      );
    case "put-preset":
      return { ...settings, presets: upsert(presets, [edit.preset]) };
    case "remove-preset":
      return mapSiteDefaults(
        { ...settings, presets: presets.filter(({ id }) => id !== edit.id) },
        (defaults) => (defaults.presetId === edit.id ? { ...defaults, presetId: null } : defaults),
      );
    case "site":
      return {
        ...settings,
        sites: { ...sites, [edit.host]: { ...siteOf(settings, edit.host), ...edit.change } },
      };
    case "remove-site":
      return { ...settings, sites: without(sites, edit.host) };
  }
}
