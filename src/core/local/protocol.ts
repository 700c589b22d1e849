// Between the extension's background and the companion, over native messaging. The two are updated apart, so
// a message only ever gains optional fields, and a request that is not known is refused with a reason.
import * as z from "zod";
import english from "../i18n/en/index.ts";
import type { MessageKey } from "../i18n/notice.ts";
import { localEntrySchema, remoteEntrySchema, serverEntrySchema } from "../mcp/lists/types.ts";
import type { ServerList } from "../mcp/server-list.ts";

/** What the panel shows of a server. It holds no variable's value and no header. */
const localServerSchema = z.object({
  /** Ends its URL, and is never used again, so that no later server inherits its policies. */
  key: z.string(),
  name: z.string(),
  kind: z.enum(["folder", "skills", "command", "url"]),
  /** Its folders, its command line or its address. */
  details: z.array(z.string()),
  /** Whether a browser that has not seen it before starts with it switched on. */
  enabled: z.boolean(),
  /** Changes whenever the gateway starts it afresh. */
  revision: z.number(),
});
export type LocalServer = z.infer<typeof localServerSchema>;

const noticeSchema = z
  .object({
    key: z.custom<MessageKey>((key) => typeof key === "string" && Object.hasOwn(english, key)),
    args: z.array(z.string()),
  })
  .catch({ key: "panelLocalMismatch", args: [] });

export const gatewayStateSchema = z.object({
  origin: z.string().regex(/^http:\/\/127\.0\.0\.1:\d+$/),
  token: z.string(),
  servers: z.array(localServerSchema),
  /** A newer companion is installed, and takes over once this one stops. */
  outdated: z.boolean(),
  /** Why the list of servers does not open. `servers` then says nothing of what it holds. */
  problem: z.string().optional(),
});
export type GatewayState = z.infer<typeof gatewayStateSchema>;

const folderListingSchema = z.object({
  path: z.string(),
  parent: z.string().nullable(),
  entries: z.array(z.object({ name: z.string(), path: z.string(), isZip: z.boolean() })),
  /** Entries past the limit. */
  omitted: z.number(),
});
export type FolderListing = z.infer<typeof folderListingSchema>;

const placeholdersSchema = z.array(
  z.object({
    id: z.string(),
    label: z.string(),
    secret: z.boolean(),
    default: z.string().optional(),
    optional: z.boolean().optional(),
  }),
);

const serverListSchema: z.ZodType<ServerList> = z.object({
  remote: z.array(remoteEntrySchema),
  local: z.array(localEntrySchema),
  placeholders: placeholdersSchema,
  localPlaceholders: placeholdersSchema,
  problems: z.array(noticeSchema),
});

const foundConfigSchema = z.object({ app: z.string(), file: z.string(), list: serverListSchema });
export type FoundConfig = z.infer<typeof foundConfigSchema>;

const path = z.object({ path: z.string() });
const nothing = z.null();

/** Each request's input and answer. */
export const REQUESTS = {
  addFolder: { input: path, output: nothing },
  addSkills: { input: path, output: z.object({ names: z.array(z.string()), warnings: z.array(z.string()) }) },
  /** Answers with their keys. */
  addEntries: { input: z.array(serverEntrySchema), output: z.array(z.string()) },
  /** With a path, only that one of the Skills' folders goes. */
  remove: { input: z.object({ key: z.string(), path: z.string().optional() }), output: nothing },
  listFolder: { input: path, output: folderListingSchema },
  findConfigs: { input: nothing, output: z.array(foundConfigSchema) },
  findSkills: { input: nothing, output: z.array(z.string()) },
  /** What keeps each server from starting, as far as that shows without starting it. */
  check: { input: nothing, output: z.array(z.object({ name: z.string(), fault: z.string().optional() })) },
  reload: { input: nothing, output: nothing },
  stop: { input: nothing, output: nothing },
};
export type RequestName = keyof typeof REQUESTS;
export type InputOf<Name extends RequestName> = z.infer<(typeof REQUESTS)[Name]["input"]>;
export type OutputOf<Name extends RequestName> = z.infer<(typeof REQUESTS)[Name]["output"]>;

export const requestSchema = z.object({ id: z.number(), name: z.string(), input: z.unknown() });

/** `state` comes first, and again after each change, ahead of the answer to the request that made it. */
export const companionMessageSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("state"), state: gatewayStateSchema }),
  z.object({ type: z.literal("answer"), id: z.number(), output: z.unknown() }),
  z.object({ type: z.literal("refusal"), id: z.number(), cause: noticeSchema }),
  z.object({ type: z.literal("failed"), reason: z.string() }),
  z.object({ type: z.literal("absent") }),
]);
export type CompanionMessage = z.infer<typeof companionMessageSchema>;
