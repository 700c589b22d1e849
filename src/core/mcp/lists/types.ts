import * as z from "zod";
import type { Notice } from "../../i18n/notice.ts";
import { serverSchema } from "../server-settings.ts";

const texts = z.record(z.string(), z.string());

const shared = {
  name: z.string().min(1),
  enabled: z.boolean(),
  /** When given, the only tools to offer. */
  includeTools: z.array(z.string()).optional(),
  excludeTools: z.array(z.string()).optional(),
};

export const remoteEntrySchema = z.object({
  ...shared,
  ...serverSchema.pick({ transport: true, headers: true, oauthClient: true }).shape,
  url: z.string(),
});
/** Until `fillPlaceholders`, the URL, the headers and the client may hold placeholders. */
export type RemoteEntry = z.infer<typeof remoteEntrySchema>;

export const localEntrySchema = z.object({
  ...shared,
  command: z.string().min(1),
  args: z.array(z.string()),
  env: texts,
  cwd: z.string().optional(),
  /** The folder of the project whose list it is in. */
  project: z.string().optional(),
  /** Whether it is told of the workspace folders, where the default does not suit. */
  roots: z.boolean().optional(),
});
/** A program, which only the gateway can start. Its variables and `~` are as they were written. */
export type LocalEntry = z.infer<typeof localEntrySchema>;

export const serverEntrySchema = z.union([localEntrySchema, remoteEntrySchema]);
export type ServerEntry = z.infer<typeof serverEntrySchema>;

export type Entry = { remote: RemoteEntry } | { local: LocalEntry } | { problem: Notice };

export function serverOf(entry: { remote: RemoteEntry } | { local: LocalEntry }): ServerEntry {
  return "local" in entry ? entry.local : entry.remote;
}

/** VS Code's description of a placeholder. */
export const inputSchema = z.object({
  id: z.string(),
  description: z.string().optional().catch(undefined),
  password: z.boolean().optional().catch(undefined),
  default: z.string().optional().catch(undefined),
});

export interface Config {
  /** `name` is that of an entry with a problem, where the text gives one. */
  entries: (Entry & { line: number; name?: string })[];
  /** Whether the text has a place for servers, even an empty one. */
  isList?: boolean;
  inputs: z.infer<typeof inputSchema>[];
  /** The `env` of an entry `skills` that has no command. It is for the scripts of Skills. */
  skillVariables?: Record<string, string>;
  /** Why nothing could be read. */
  fault?: Notice;
}

export function unreadable(fault: Notice): Config {
  return { entries: [], inputs: [], fault };
}
