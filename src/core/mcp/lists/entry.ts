import * as z from "zod";
import { type Notice, notice } from "../../i18n/notice.ts";
import { own } from "../../lib/own.ts";
import type { ServerSettings } from "../server-settings.ts";
import { findPlaceholders } from "./placeholders.ts";

/** Until `fillPlaceholders`, the URL and the headers may hold placeholders. */
export type RemoteEntry = Pick<ServerSettings, "name" | "url" | "transport" | "headers" | "enabled">;

/** A program, which a browser cannot start. Its arguments and environment are left in the file. */
export interface LocalEntry {
  name: string;
  command: string;
}

export type Entry = { remote: RemoteEntry } | { local: LocalEntry } | { problem: Notice };

const text = z.string().trim().nullish();

/** Keys that are not named here, such as `trust` and `autoApprove`, are never imported. */
const entrySchema = z.object({
  url: text,
  httpUrl: text,
  serverUrl: text,
  command: text,
  type: text,
  transport: text,
  headers: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]).transform(String)).nullish(),
  disabled: z.boolean().nullish(),
  enabled: z.boolean().nullish(),
});

const TRANSPORTS: Record<string, RemoteEntry["transport"]> = {
  "": "auto",
  auto: "auto",
  remote: "auto",
  http: "streamable-http",
  streamablehttp: "streamable-http",
  sse: "sse",
};

export function isHeader(name: string, value: string): boolean {
  try {
    return new Headers([[name, value]]).has(name);
  } catch {
    return false;
  }
}

/** Why a browser could not send requests to the server. Parts that hold a placeholder are passed over. */
export function findProblem({ name, url, headers }: RemoteEntry): Notice | undefined {
  const isFinal = (value: string): boolean => findPlaceholders(value).length === 0;
  if (isFinal(url)) {
    if (!/^https?:\/\/\S+$/i.test(url) || !URL.canParse(url)) return notice("serverListBadUrl", name);
    const { username, password } = new URL(url);
    if (username || password) return notice("serverListPasswordInUrl", name);
  }
  const bad = Object.entries(headers).find(([key, value]) => isFinal(value) && !isHeader(key, value));
  return bad && notice("serverListBadHeader", name, bad[0]);
}

export function checked(remote: RemoteEntry): Entry {
  const problem = findProblem(remote);
  return problem ? { problem } : { remote };
}

export function readEntry(name: string, value: unknown, line: number): Entry {
  const parsed = entrySchema.safeParse(value);
  if (!parsed.success) {
    const key = parsed.error.issues[0]?.path.join(".");
    return {
      problem: key ? notice("serverListBadKey", name, line, key) : notice("serverListNoAddress", name, line),
    };
  }
  const { httpUrl, serverUrl, command, headers, disabled, enabled } = parsed.data;
  const url = httpUrl || parsed.data.url || serverUrl;
  const type = parsed.data.type ?? parsed.data.transport ?? "";
  if (command && (!url || type === "stdio")) return { local: { name, command } };
  if (!url) return { problem: notice("serverListNoAddress", name, line) };
  const transport = httpUrl ? "streamable-http" : own(TRANSPORTS, type.toLowerCase().replace(/[-_ ]/g, ""));
  if (!transport) return { problem: notice("serverListBadType", name, line, type) };
  // Text copied from a web page may have a no-break space after `Bearer`.
  const trimmed = Object.entries(headers ?? {}).map(([key, header]) => [
    key.trim(),
    header.trim().replaceAll("\u00a0", " "),
  ]);
  return checked({
    name,
    url,
    transport,
    headers: Object.fromEntries(trimmed),
    enabled: enabled ?? !disabled,
  });
}
