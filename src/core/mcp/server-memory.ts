import * as z from "zod";
import { causeSchema } from "./relayed.ts";
import type { ServerSettings } from "./server-settings.ts";
import type { KeyValueStore } from "./store.ts";
import { StoredRecord } from "./stored-record.ts";
import { jsonObjectSchema } from "./tool-list.ts";
import { routeSchema } from "./wire/routes.ts";

const toolSchema = z.object({
  name: z.string(),
  alias: z.string(),
  description: z.string(),
  inputSchema: jsonObjectSchema,
  outputSchema: jsonObjectSchema.optional(),
  readOnly: z.boolean(),
  openWorld: z.boolean().optional(),
  meta: jsonObjectSchema.optional(),
});

const failureSchema = z.object({
  cause: causeSchema,
  needs: z.enum(["sign-in", "permission"]).optional(),
  origin: z.string().optional(),
});

const memorySchema = z.object({
  url: z.string(),
  /** Missing until the server has been listed once. */
  tools: z.array(toolSchema).optional(),
  hasResources: z.boolean(),
  /** Missing until a handshake has told of prompts and instructions. */
  hasPrompts: z.boolean().optional(),
  instructions: z.string().optional(),
  /** Whether it is the gateway that signs in. */
  relayed: z.boolean().optional(),
  failure: failureSchema.optional().catch(undefined),
  /** How the server was last reached, and with which settings. */
  link: z
    .object({
      settings: z.string(),
      route: routeSchema,
      session: z.object({ sessionId: z.string(), protocolVersion: z.string() }).optional(),
    })
    .optional(),
});

/** What outlasts the background, which the browser stops after half a minute of rest. */
export type ServerMemory = StoredRecord<z.infer<typeof memorySchema>>;

export function loadMemory(store: KeyValueStore, { id, url }: ServerSettings): Promise<ServerMemory> {
  return StoredRecord.load(store, `mcp/server/${id}`, memorySchema, { url, hasResources: false });
}

/** The settings that a session depends on. A change to any other leaves it open. */
export function linkSettings({ url, transport, headers }: ServerSettings): string {
  return JSON.stringify([url, transport, Object.entries(headers).sort()]);
}
