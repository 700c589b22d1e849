import * as z from "zod";
import { isRecord } from "../../lib/own.ts";

const text = z.string().nullish();
const scalar = z.union([z.string(), z.number(), z.boolean()]).transform(String);
const flag = z.boolean().nullish();
const names = z.array(z.string()).nullish();
export const textsSchema = z.record(z.string(), scalar);
const texts = textsSchema.nullish();
const client = z
  .object({ clientId: text, client_id: text, clientSecret: text, CLIENT_ID: text, CLIENT_SECRET: text })
  .nullish()
  .catch(null);

/** The keys of every app's entries. Others, such as `trust` and `autoApprove`, are never imported. */
export const fieldsSchema = z.object({
  type: text,
  transport: text,
  transportType: text,

  url: text,
  httpUrl: text,
  serverUrl: text,
  baseUrl: text,
  headers: texts,
  http_headers: texts,
  env_http_headers: texts,
  bearer_token: text,
  bearer_token_env_var: text,
  requestInit: z.object({ headers: texts }).nullish(),
  oauth: client,
  auth: client,
  oauthClient: z.object({ id: z.string(), secret: z.string().default("") }).nullish(),

  command: z.union([z.string(), z.array(scalar)]).nullish(),
  args: z.array(scalar).nullish(),
  env: texts,
  environment: texts,
  env_vars: z
    .array(z.union([z.string(), z.object({ name: z.string() }).transform(({ name }) => name)]))
    .nullish(),
  cwd: text,
  project: text.catch(null),
  roots: flag.catch(null),

  disabled: flag,
  enabled: flag,
  isActive: flag,
  includeTools: names,
  enabledTools: names,
  enabled_tools: names,
  tools: names.catch(null),
  excludeTools: names,
  disabledTools: names,
  disabled_tools: names,
});
export type Fields = z.infer<typeof fieldsSchema>;

const ADDRESS_KEYS = ["url", "httpUrl", "serverUrl", "baseUrl", "command"];

/** Zed's older entries hold the program in an object, and some apps hold all of it under `transport`. */
export function flatten(entry: Record<string, unknown>): Record<string, unknown> {
  const { command, transport } = entry;
  return {
    ...entry,
    ...(isRecord(command) && { ...command, command: command.path }),
    ...(isRecord(transport) && { transport: undefined, ...transport }),
  };
}

export function hasAddress(value: unknown): boolean {
  if (!isRecord(value)) return false;
  const entry = flatten(value);
  return ADDRESS_KEYS.some((key) => typeof entry[key] === "string" || Array.isArray(entry[key]));
}
