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
  policies: z.record(z.string(), policySchema),
  trustReadOnlyMarks: z.boolean(),
  /** How long a call may go without progress. */
  timeoutMinutes: z.number().positive().max(1440),
});
export type ServerSettings = z.infer<typeof serverSchema>;
