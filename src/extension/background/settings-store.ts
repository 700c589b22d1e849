import { type Notice, NoticeError, noticeOf } from "../../core/i18n/notice.ts";
import { serial } from "../../core/lib/serial.ts";
import { DEFAULT_SETTINGS } from "../../core/settings/defaults.ts";
import { readStoredSettings } from "../../core/settings/migrate.ts";
import { type Settings, settingsSchema } from "../../core/settings/schema.ts";
import { openStore } from "./database.ts";

export interface SettingsStore {
  current(): Settings;
  /** Why the stored settings do not open. The extension is then off, and they are never overwritten. */
  problem: Notice | null;
  /** Stores the change whole or not at all, and resolves once it has taken effect. */
  update(change: (current: Settings) => Settings): Promise<Settings>;
  /** Keeps settings that do not open under another key, and goes on with the defaults. */
  startOver(): Promise<void>;
}

export async function openSettings(apply: (settings: Settings) => Promise<void>): Promise<SettingsStore> {
  const store = openStore("settings");
  const inOrder = serial();
  let settings: Settings = { ...DEFAULT_SETTINGS, enabled: false };
  let problem: Notice | null = null;
  try {
    settings = readStoredSettings(await store.get("settings"));
  } catch (error) {
    problem = noticeOf(error);
  }

  return {
    current: () => settings,
    get problem(): Notice | null {
      return problem;
    },
    startOver: () =>
      inOrder(async () => {
        if (!problem) return;
        await store.set(`unreadable-${Date.now()}`, await store.get("settings"));
        await store.delete("settings");
        [settings, problem] = [DEFAULT_SETTINGS, null];
        await apply(settings);
      }),
    update: (change) =>
      inOrder(async () => {
        if (problem) throw new NoticeError(problem);
        const next = settingsSchema.parse(change(settings));
        await store.set("settings", next);
        settings = next;
        await apply(next);
        return next;
      }),
  };
}
