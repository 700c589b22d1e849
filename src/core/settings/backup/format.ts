import * as z from "zod";
import { NoticeError, notice } from "../../i18n/notice.ts";
import { migrated } from "../migrate.ts";
import { SETTINGS_VERSION, type Settings, settingsSchema } from "../schema.ts";
import { type BackupContent, parseBackup, siteKey } from "./content.ts";
import { withoutSecrets } from "./secrets.ts";

export const BACKUP_KIND = "chat-plus-backup";

// A backup is the settings in an envelope, so both have the same version.
const backupSchema = z.object({
  version: z.literal(SETTINGS_VERSION),
  includesSecrets: z.boolean(),
  settings: settingsSchema.omit({ version: true }),
});

export function writeBackup({ version, ...settings }: Settings, includesSecrets: boolean): string {
  const servers = settings.servers.map((server) =>
    includesSecrets ? server : { ...server, ...withoutSecrets(server) },
  );
  const backup = { kind: BACKUP_KIND, version, includesSecrets, settings: { ...settings, servers } };
  return `${JSON.stringify(backup, null, 2)}\n`;
}

export function readOwnBackup(backup: Record<string, unknown>): BackupContent {
  if (typeof backup.version === "number" && backup.version > SETTINGS_VERSION) {
    throw new NoticeError(notice("backupNewer", backup.version, SETTINGS_VERSION));
  }
  const { includesSecrets, settings } = parseBackup(backupSchema, migrated(backup));
  const { loop, servers, presets, sites, ...general } = settings;
  const byHost = new Map(Object.entries(sites).map(([key, site]) => [siteKey(key), site]));
  return { general, loop, servers, presets, sites: byHost, includesSecrets };
}
