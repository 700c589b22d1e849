import * as z from "zod";
import { serverSchema, toolNames } from "../mcp/server-settings.ts";

/** A change to anything in this file needs a new version and a migration. */
export const SETTINGS_VERSION = 2;

/** What a tab may use. A site holds one as the default for its tabs. */
export const selectionSchema = z.object({
  active: z.boolean(),
  presetId: z.string().nullable(),
  /** Tool names by server id. `all` includes what is added later. */
  tools: z.union([z.literal("all"), z.record(z.string(), toolNames)]),
});
export type Selection = z.infer<typeof selectionSchema>;

export const presetSchema = z.object({ id: z.string().min(1), name: z.string(), content: z.string() });
export type Preset = z.infer<typeof presetSchema>;

export const siteSchema = z.object({
  enabled: z.boolean(),
  /** The user's own script. Without one, the bundled adapter for the host is used. */
  script: z.string().nullable(),
  /** The bundled adapter that the script is a copy of, to tell when that one has moved on. */
  copiedFrom: z.object({ id: z.string(), version: z.string() }).nullable(),
  defaults: selectionSchema,
  /** What Learn or Repair replaced, so that it can be undone. A null script is the bundled one. */
  beforeLearning: z.object({ script: z.string().nullable() }).nullish(),
  /** With `panel`, the page's own buttons approve nothing. */
  approvals: z.enum(["page", "panel"]).optional(),
  /** False keeps files from being uploaded to the site. */
  attach: z.boolean().optional(),
});
export type SiteSettings = z.infer<typeof siteSchema>;

export const MAX_RESULT_CHARACTERS = 100_000;
export const resultCharactersSchema = z.number().int().min(2000).max(MAX_RESULT_CHARACTERS);

export const loopSchema = z.object({
  autoSend: z.boolean(),
  delaySeconds: z.number().min(0).max(600),
  stepLimit: z.number().int().min(1).max(10_000),
  remindAfterMessages: z.number().int().min(1),
  remindAfterCharacters: z.number().int().min(1000),
  /** The longest result, where the site declares that its composer takes as much. */
  resultCharacters: resultCharactersSchema.optional(),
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
