import * as z from "zod";
import { type Notice, notice } from "../../i18n/notice.ts";
import { isRecord, own } from "../../lib/own.ts";
import { cleanUrl, findProblem } from "./address.ts";
import { type Fields, fieldsSchema, flatten } from "./fields.ts";
import { mapTexts } from "./fill.ts";
import { isLauncher, nameFromCommand, nameFromUrl } from "./names.ts";
import type { Entry, LocalEntry, RemoteEntry } from "./types.ts";
import { plainArgument, plainMarks } from "./typography.ts";
import { splitWords } from "./words.ts";

const TRANSPORTS: Record<string, RemoteEntry["transport"]> = {
  "": "auto",
  auto: "auto",
  remote: "auto",
  url: "auto",
  http: "streamable-http",
  streamable: "streamable-http",
  streamablehttp: "streamable-http",
  sse: "sse",
};

/** Other unknown keys belong to other programs. Without these, a server would lack what it needs. */
const MISTAKEN_KEYS: [RegExp, string][] = [
  [/^(?!args$)(args?|argv|arguments)$/i, "args"],
  [/^(?!env$|environment$)(envs?|environment|envFile)$/i, "env"],
  [/^(?!headers$)(headers?|headersHelper)$/i, "headers"],
];

type Shared = Pick<LocalEntry, "enabled" | "includeTools" | "excludeTools">;

function sharedOf(fields: Fields): Shared {
  const { disabled, enabled, isActive, tools } = fields;
  const includeTools =
    fields.includeTools ?? fields.enabledTools ?? fields.enabled_tools ?? (tools?.length ? tools : null);
  const excludeTools = [fields.excludeTools, fields.disabledTools, fields.disabled_tools].flatMap(
    (list) => list ?? [],
  );
  return {
    enabled: disabled !== true && enabled !== false && isActive !== false,
    ...(includeTools && !includeTools.includes("*") && { includeTools }),
    ...(excludeTools.length > 0 && { excludeTools }),
  };
}

/** Cursor and its links allow "npx -y a-server" as the command. A path with spaces is one word. */
function wordsOf({ command, args }: Fields): string[] {
  const written = typeof command === "string" ? [command.trim()] : (command ?? []);
  const [first = "", ...rest] = written;
  const [launcher = "", more] = first.split(/\s+/);
  const split = more && !/[\\/]/.test(launcher) && isLauncher(launcher) ? splitWords(first) : undefined;
  return [...(split && "words" in split ? split.words : [first]), ...rest, ...(args ?? [])].map(
    plainArgument,
  );
}

function localOf(name: string | undefined, fields: Fields): LocalEntry {
  const words = wordsOf(fields);
  const [command = "", ...args] = words;
  const { cwd, project, roots } = fields;
  const passedOn = (fields.env_vars ?? []).map((variable) => [variable, `\${${variable}:-}`]);
  return {
    name: name ?? nameFromCommand(words),
    command,
    args,
    env: mapTexts({ ...Object.fromEntries(passedOn), ...fields.environment, ...fields.env }, plainArgument),
    ...(cwd && { cwd: plainArgument(cwd) }),
    ...(project && { project }),
    ...(roots != null && { roots }),
    ...sharedOf(fields),
  };
}

function headersOf(fields: Fields): Record<string, string> {
  const { bearer_token, bearer_token_env_var: variable } = fields;
  const token = bearer_token ?? (variable && `\${${variable}}`);
  const all = [
    token ? { Authorization: `Bearer ${token}` } : {},
    mapTexts(fields.env_http_headers ?? {}, (name) => `\${${name}}`),
    fields.http_headers,
    fields.requestInit?.headers,
    fields.headers,
  ].flatMap((headers) => Object.entries(headers ?? {}));
  // Two spellings of one name would be sent as a list of values.
  const byName = new Map(
    all.map(([key, value]) => [
      key.trim().toLowerCase(),
      [key.trim(), value.replace(/\p{Zs}/gu, " ").trim()],
    ]),
  );
  return Object.fromEntries(byName.values());
}

function clientOf({ oauthClient, oauth, auth }: Fields): RemoteEntry["oauthClient"] {
  const given = oauth ?? auth;
  const id = oauthClient?.id ?? given?.clientId ?? given?.client_id ?? given?.CLIENT_ID;
  return id
    ? { id, secret: oauthClient?.secret ?? given?.clientSecret ?? given?.CLIENT_SECRET ?? "" }
    : undefined;
}

function keyProblem(name: string, line: number, path: PropertyKey[]): Notice {
  const key = z.core.toDotPath(path);
  if (path.length > 1 && path[0] !== "requestInit") return notice("serverListNotText", name, line, key);
  if (/^args$|tools$|_vars$/i.test(key)) return notice("serverListNotList", name, line, key);
  if (/^env|headers$/.test(key)) return notice("serverListNotObject", name, line, key);
  return notice("serverListBadKey", name, line, key);
}

export function checked(remote: RemoteEntry): Entry {
  const problem = findProblem(remote);
  return problem ? { problem } : { remote };
}

/** One server, in the words of any app. Without a name it is named for its host or its package. */
export function readEntry(name: string | undefined, value: unknown, line: number): Entry {
  const label = name ?? "server";
  if (!isRecord(value)) return { problem: notice("serverListNoAddress", label, line) };
  const flat = flatten(value);
  const parsed = fieldsSchema.safeParse(flat);
  if (!parsed.success) return { problem: keyProblem(label, line, parsed.error.issues[0]?.path ?? []) };
  for (const [pattern, meant] of MISTAKEN_KEYS) {
    const key = Object.keys(flat).find((candidate) => pattern.test(candidate) && flat[candidate]);
    if (key) return { problem: notice("serverListMistakenKey", label, line, key, meant) };
  }

  const fields = parsed.data;
  const url = cleanUrl((fields.httpUrl || fields.url || fields.serverUrl || fields.baseUrl || "").trim());
  const type = plainMarks(fields.type ?? fields.transport ?? fields.transportType ?? "");
  const local = localOf(name, fields);
  if (local.command && (!url || type === "stdio" || type === "local")) return { local };
  if (!url) return { problem: notice("serverListNoAddress", label, line) };
  const transport = fields.httpUrl
    ? "streamable-http"
    : own(TRANSPORTS, type.toLowerCase().replace(/[-_ ]/g, ""));
  const oauthClient = clientOf(fields);
  const remote = {
    name: name ?? nameFromUrl(url),
    url,
    transport: transport ?? "auto",
    headers: headersOf(fields),
    ...(oauthClient && { oauthClient }),
    ...sharedOf(fields),
  };
  return transport || findProblem(remote)
    ? checked(remote)
    : { problem: notice("serverListBadType", label, line, type) };
}
