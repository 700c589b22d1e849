import * as z from "zod";
import { NoticeError, notice } from "../../i18n/notice.ts";
import { own } from "../../lib/own.ts";
import { serverSchema } from "../../mcp/server-settings.ts";
import { loopSchema, type Preset } from "../schema.ts";
import { type BackupContent, type BackupServer, type BackupSite, parseBackup, siteKey } from "./content.ts";

// The format that backups had before this project's own. It is fixed, and any key in it may be missing.

export const FULL_BACKUP_KIND = "chatplus-full-backup";
const NEWEST_VERSION = "2026.04";

function byKey<Value extends z.ZodType>(value: Value): z.ZodOptional<z.ZodRecord<z.ZodString, Value>> {
  return z.record(z.string(), value).optional();
}

const toolsByServer = z.record(z.string(), z.array(z.string()));

const server = z.object({
  id: z.string().optional(),
  name: z.string().optional(),
  enabled: z.boolean().optional(),
  type: z.enum(["streamable-http", "sse"]).optional(),
  url: serverSchema.shape.url,
  headers: byKey(z.string()),
});

const preset = z.object({ id: z.string(), name: z.string(), content: z.string() }).partial();

const localSchema = z
  .object({
    siteConfigMap: byKey(z.object({ enabled: z.boolean(), adapterScript: z.string() }).partial()),
    chatplus_mcp_config_v1: z.object({ servers: z.array(server).optional() }),
    chatplus_mcp_tools_selection_v1: z.object({ enabledToolsByServerId: toolsByServer.optional() }),
    chatplus_mcp_site_tools_selection_v1: z.object({ enabledToolsBySiteKey: byKey(toolsByServer) }),
    chatplus_system_instruction_presets_v1: z.object({ presets: z.array(preset).optional() }),
    chatplus_system_instruction_site_selection_v1: z.object({ presetIdBySiteKey: byKey(z.string()) }),
  })
  .partial();
type Local = z.infer<typeof localSchema>;

const syncSchema = z
  .object({
    enabled: z.boolean(),
    theme: z.enum(["light", "dark", "system"]).catch("system").optional(),
    "chat-plus-code-mode-auto-continue-enabled": z.boolean(),
    "chat-plus-code-mode-auto-continue-delay-seconds": z.preprocess(
      (value) => (typeof value === "string" && value.trim() ? Number(value) : value),
      loopSchema.shape.delaySeconds,
    ),
  })
  .partial();

const backupSchema = z.object({
  data: z.object({ local: localSchema, sync: syncSchema }).partial().optional(),
});

function withoutUndefined<Fields extends object>(fields: Fields): Partial<Fields> {
  const entries = Object.entries(fields).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as Partial<Fields>;
}

function readServers(local: Local): BackupServer[] {
  const selected = local.chatplus_mcp_tools_selection_v1?.enabledToolsByServerId ?? {};
  return (local.chatplus_mcp_config_v1?.servers ?? []).map(({ type, url, enabled, headers, ...names }) => {
    const name = names.name?.trim() || names.id || new URL(url).hostname;
    const id = names.id || `${name} ${new URL(url).pathname}`;
    const tools = own(selected, id);
    return { id, name, url, ...withoutUndefined({ enabled, transport: type, headers, tools }) };
  });
}

function readPresets(local: Local): Preset[] {
  return (local.chatplus_system_instruction_presets_v1?.presets ?? []).map(
    ({ id, name, content }, index) => ({
      id: id || name || `imported-${index + 1}`,
      name: name ?? id ?? "",
      content: content ?? "",
    }),
  );
}

function readSites(local: Local): Map<string, BackupSite> {
  const sites = new Map<string, BackupSite>();
  const extend = (key: string, fields: BackupSite): void => {
    const site = sites.get(siteKey(key));
    sites.set(siteKey(key), { ...site, ...fields, defaults: { ...site?.defaults, ...fields.defaults } });
  };
  for (const [key, { enabled, adapterScript }] of Object.entries(local.siteConfigMap ?? {})) {
    extend(key, withoutUndefined({ enabled }));
    if (adapterScript?.trim()) extend(key, { script: adapterScript, copiedFrom: null });
  }
  const presetIds = local.chatplus_system_instruction_site_selection_v1?.presetIdBySiteKey ?? {};
  for (const [key, presetId] of Object.entries(presetIds)) {
    if (presetId) extend(key, { defaults: { active: true, presetId } });
  }
  const selections = local.chatplus_mcp_site_tools_selection_v1?.enabledToolsBySiteKey ?? {};
  for (const [key, tools] of Object.entries(selections)) {
    const hasTools = Object.values(tools).some((names) => names.length > 0);
    extend(key, { defaults: hasTools ? { active: true, tools } : { tools } });
  }
  return sites;
}

export function readFullBackup(backup: Record<string, unknown>): BackupContent {
  const version = String(backup.version ?? NEWEST_VERSION);
  if (version.localeCompare(NEWEST_VERSION, "en", { numeric: true }) > 0) {
    throw new NoticeError(notice("backupNewer", version, NEWEST_VERSION));
  }
  // This format writes null where a key has no value.
  const withoutNulls: unknown = JSON.parse(JSON.stringify(backup, (_, value: unknown) => value ?? undefined));
  const { local = {}, sync = {} } = parseBackup(backupSchema, withoutNulls).data ?? {};
  return {
    general: withoutUndefined({ enabled: sync.enabled, theme: sync.theme }),
    loop: withoutUndefined({
      autoSend: sync["chat-plus-code-mode-auto-continue-enabled"],
      delaySeconds: sync["chat-plus-code-mode-auto-continue-delay-seconds"],
    }),
    servers: readServers(local),
    presets: readPresets(local),
    sites: readSites(local),
    includesSecrets: true,
  };
}
