// Part of the stored settings: a change here needs a new settings version and a migration.
import * as z from "zod";

export const toolNames = z.union([z.literal("all"), z.array(z.string())]);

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
  /** For all its tools. Without one, a tool asks unless it has a trusted read-only mark. */
  policy: policySchema.nullish(),
  /** The exceptions, by tool name. */
  policies: z.record(z.string(), policySchema),
  trustReadOnlyMarks: z.boolean(),
  /** How long a call may go without progress. */
  timeoutMinutes: z.number().positive().max(1440),
  /** For a sign-in service that does not register clients by itself. */
  oauthClient: z.object({ id: z.string().min(1), secret: z.string() }).nullish(),
  /** For a workspace folder: what runs without asking, and whether `.env` files and keys may be read. Both hold only for `root`. */
  folder: z
    .object({ mode: z.enum(["ask", "edits", "commands"]), secrets: z.boolean(), root: z.string().optional() })
    .optional(),
});
export type ServerSettings = z.infer<typeof serverSchema>;
