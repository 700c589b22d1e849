import { NoticeError, notice } from "../i18n/notice.ts";
import { isRecord } from "../lib/own.ts";
import { DEFAULT_SETTINGS } from "./defaults.ts";
import { issuePath, issueText } from "./describe-issue.ts";
import { SETTINGS_VERSION, type Settings, settingsSchema } from "./schema.ts";

/** Version 2 only added optional fields. It has a number so that an older release refuses it, and drops none. */
export function migrated(stored: Record<string, unknown>): Record<string, unknown> {
  return stored.version === 1 ? { ...stored, version: 2 } : stored;
}

/** The caller must not overwrite a value that this refuses. */
export function readStoredSettings(stored: unknown): Settings {
  if (stored === undefined) return structuredClone(DEFAULT_SETTINGS);
  if (isRecord(stored) && typeof stored.version === "number" && stored.version > SETTINGS_VERSION) {
    throw new NoticeError(notice("settingsNewer", stored.version, SETTINGS_VERSION));
  }
  const parsed = settingsSchema.safeParse(isRecord(stored) ? migrated(stored) : stored);
  if (parsed.success) return parsed.data;
  throw new NoticeError(notice("settingsDamaged", issuePath(parsed.error), issueText(parsed.error)));
}
