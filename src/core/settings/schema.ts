import * as z from "zod";

/** A change to anything in this file needs a new version and a migration. */
export const SETTINGS_VERSION = 1;

const toolNames = z.union([z.literal("all"), z.array(z.string())]);

/** What a tab may use. A site holds one as the default for its tabs. */
export const selectionSchema = z.object({
  active: z.boolean(),
  presetId: z.string().nullable(),
  /** Tool names by server id. `all` includes what is added later. */
  tools: z.union([z.literal("all"), z.record(z.string(), toolNames)]),
});
export type Selection = z.infer<typeof selectionSchema>;

export const policySchema = z.enum(["allow", "ask", "deny"]);
export type Policy = z.infer<typeof policySchema>;

export const serverSchema = z.object({
  id: z.string().min(1),
  name: z.string().min(1),
  /** Chosen once from the name and then stored, so that adding or moving servers never changes it. */
  alias: z.string().min(1),
  enabled: z.boolean(),
  transport: z.enum(["auto", "streamable-http", "sse"]),
  url: z.url({ protocol: /^https?$/ }),
  headers: z.record(z.string(), z.string()),
  /** The tools that any tab may be given. */
  tools: toolNames,
  policies: z.record(z.string(), policySchema),
  trustReadOnlyMarks: z.boolean(),
  /** How long a call may go without progress. */
  timeoutMinutes: z.number().positive().max(1440),
});
export type ServerSettings = z.infer<typeof serverSchema>;

export const presetSchema = z.object({ id: z.string().min(1), name: z.string(), content: z.string() });
export type Preset = z.infer<typeof presetSchema>;

export const siteSchema = z.object({
  enabled: z.boolean(),
  /** The user's own script. Without one, the bundled adapter for the host is used. */
  script: z.string().nullable(),
  /** The bundled adapter that the script is a copy of, to tell when that one has moved on. */
  copiedFrom: z.object({ id: z.string(), version: z.string() }).nullable(),
  defaults: selectionSchema,
});
export type SiteSettings = z.infer<typeof siteSchema>;

export const loopSchema = z.object({
  autoSend: z.boolean(),
  delaySeconds: z.number().min(0).max(600),
  stepLimit: z.number().int().min(1).max(10_000),
  remindAfterMessages: z.number().int().min(1),
  remindAfterCharacters: z.number().int().min(1000),
});
export type LoopSettings = z.infer<typeof loopSchema>;

export const settingsSchema = z.object({
  version: z.literal(SETTINGS_VERSION),
  enabled: z.boolean(),
  theme: z.enum(["system", "light", "dark"]),
  language: z.enum(["system", "en", "zh_CN"]),
  loop: loopSchema,
  servers: z.array(serverSchema),
  presets: z.array(presetSchema),
  /** By host name; one entry covers every port. */
  sites: z.record(z.string(), siteSchema),
});
export type Settings = z.infer<typeof settingsSchema>;
