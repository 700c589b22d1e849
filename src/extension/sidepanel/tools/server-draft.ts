import { type Notice, notice } from "../../../core/i18n/notice.ts";
import { cleanUrl, findUrlProblem, isHeader } from "../../../core/mcp/lists/address.ts";
import { nameFromUrl } from "../../../core/mcp/lists/names.ts";
import { findPlaceholders } from "../../../core/mcp/lists/placeholders.ts";
import { type ServerSettings, serverSchema } from "../../../core/mcp/server-settings.ts";
import { DEFAULT_SERVER } from "../../../core/settings/defaults.ts";
import type { NewServer } from "../../../core/settings/edits.ts";
import { rangeNotice, readNumber } from "../numbers.ts";

export interface HeaderDraft {
  key: string;
  name: string;
  value: string;
}

/** A server's form, as typed. */
export interface ServerDraft
  extends Pick<ServerSettings, "id" | "name" | "url" | "transport" | "trustReadOnlyMarks"> {
  headers: HeaderDraft[];
  timeout: string;
  clientId: string;
  clientSecret: string;
}

/** By field; a header's error is under its `key`. */
export type DraftErrors = Record<string, Notice>;

export function headerDraft(name = "", value = ""): HeaderDraft {
  return { key: crypto.randomUUID(), name, value };
}

export function draftOf(server: ServerSettings | undefined): ServerDraft {
  const { transport, trustReadOnlyMarks, headers, timeoutMinutes } = server ?? DEFAULT_SERVER;
  const { id = crypto.randomUUID(), name = "", url = "" } = server ?? {};
  const rows = Object.entries(headers).map((header) => headerDraft(...header));
  return {
    id,
    name,
    url,
    transport,
    trustReadOnlyMarks,
    headers: rows,
    timeout: String(timeoutMinutes),
    clientId: server?.oauthClient?.id ?? "",
    clientSecret: server?.oauthClient?.secret ?? "",
  };
}

function headerErrors(headers: HeaderDraft[]): DraftErrors {
  const errors: DraftErrors = {};
  const seen = new Set<string>();
  for (const { key, name, value } of headers) {
    const [blank] = findPlaceholders(value);
    if (!isHeader(name, "")) errors[key] = notice("panelBadHeaderName");
    else if (blank) errors[key] = notice("panelPlaceholderLeft", blank.written);
    else if (!isHeader(name, value)) errors[key] = notice("panelBadHeaderValue");
    else if (seen.has(name.toLowerCase())) errors[key] = notice("panelRepeatedHeader", name);
    seen.add(name.toLowerCase());
  }
  return errors;
}

export function readDraft({
  headers,
  timeout,
  clientId,
  clientSecret,
  ...draft
}: ServerDraft): { server: NewServer } | { errors: DraftErrors } {
  const filled = headers
    .map(({ key, name, value }) => ({ key, name: name.trim(), value: value.trim() }))
    .filter(({ name, value }) => name || value);
  const errors = headerErrors(filled);
  const url = cleanUrl(draft.url.trim());
  const name = draft.name.trim() || nameFromUrl(url);
  const client = { id: clientId.trim(), secret: clientSecret.trim() };
  const timeoutMinutes = readNumber(timeout);
  const { shape } = serverSchema;
  const badUrl = shape.url.safeParse(url).success ? findUrlProblem(name, url) : notice("panelBadUrl");
  const [blank] = findPlaceholders(url);
  const inUrl = blank ? notice("panelPlaceholderLeft", blank.written) : badUrl;
  if (inUrl) errors.url = inUrl;
  if (client.secret && !client.id) errors.clientId = notice("panelClientIdMissing");
  if (!shape.timeoutMinutes.safeParse(timeoutMinutes).success)
    errors.timeout = rangeNotice(shape.timeoutMinutes);
  if (Object.keys(errors).length > 0) return { errors };
  const sent = Object.fromEntries(filled.map((header) => [header.name, header.value]));
  return {
    server: { ...draft, name, url, timeoutMinutes, headers: sent, oauthClient: client.id ? client : null },
  };
}
