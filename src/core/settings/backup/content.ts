import type * as z from "zod";
import { NoticeError, notice } from "../../i18n/notice.ts";
import type { ServerSettings } from "../../mcp/server-settings.ts";
import { issuePath, issueText } from "../describe-issue.ts";
import { readHost } from "../host.ts";
import type { LoopSettings, Preset, Selection, Settings, SiteSettings } from "../schema.ts";

export type BackupServer = Pick<ServerSettings, "id" | "name" | "url"> & Partial<ServerSettings>;
export type BackupSite = Partial<Omit<SiteSettings, "defaults">> & { defaults?: Partial<Selection> };

/** What a backup of either format says. Whatever it leaves out stays as it is stored. */
export interface BackupContent {
  general: Partial<Pick<Settings, "enabled" | "theme" | "language">>;
  loop: Partial<LoopSettings>;
  servers: BackupServer[];
  presets: Preset[];
  sites: Map<string, BackupSite>;
  includesSecrets: boolean;
}

export function parseBackup<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  throw new NoticeError(notice("backupInvalid", issuePath(parsed.error), issueText(parsed.error)));
}

export function siteKey(key: string): string {
  const host = readHost(key);
  if (host === undefined) throw new NoticeError(notice("backupBadHost", key));
  return host;
}
