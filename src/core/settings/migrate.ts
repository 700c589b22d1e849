import { NoticeError, notice } from "../i18n/notice.ts";
import { isRecord } from "../lib/own.ts";
import { DEFAULT_SETTINGS } from "./defaults.ts";
import { issuePath, issueText } from "./describe-issue.ts";
import { SETTINGS_VERSION, type Settings, settingsSchema } from "./schema.ts";

/**
 * Brings stored settings to the current version. Version 1 is the first, so no step is needed yet; a later
 * version converts older values here, before they are parsed. The caller must not overwrite a value that
 * this refuses.
 */
export function readStoredSettings(stored: unknown): Settings {
  if (stored === undefined) return structuredClone(DEFAULT_SETTINGS);
  if (isRecord(stored) && typeof stored.version === "number" && stored.version > SETTINGS_VERSION) {
    throw new NoticeError(notice("settingsNewer", stored.version, SETTINGS_VERSION));
  }
  const parsed = settingsSchema.safeParse(stored);
  if (parsed.success) return parsed.data;
  throw new NoticeError(notice("settingsDamaged", issuePath(parsed.error), issueText(parsed.error)));
}
