import type { ServerSettings } from "../mcp/server-settings.ts";
import { SETTINGS_VERSION, type Selection, type Settings, type SiteSettings } from "./schema.ts";

/** Off until the user switches it on, and then with every enabled tool. */
export const DEFAULT_SELECTION: Selection = { active: false, presetId: null, tools: "all" };

export const DEFAULT_SITE: SiteSettings = {
  enabled: true,
  script: null,
  copiedFrom: null,
  defaults: DEFAULT_SELECTION,
};

export const DEFAULT_SERVER: Omit<ServerSettings, "id" | "name" | "alias" | "url"> = {
  enabled: true,
  transport: "auto",
  headers: {},
  tools: "all",
  policies: {},
  trustReadOnlyMarks: true,
  timeoutMinutes: 10,
};

export const DEFAULT_SETTINGS: Settings = {
  version: SETTINGS_VERSION,
  enabled: true,
  theme: "system",
  language: "system",
  loop: {
    autoSend: true,
    delaySeconds: 3,
    stepLimit: 25,
    remindAfterMessages: 20,
    remindAfterCharacters: 60_000,
  },
  servers: [],
  presets: [],
  sites: {},
};
