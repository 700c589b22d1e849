import { type Notice, notice } from "../../../core/i18n/notice.ts";
import { isHeader } from "../../../core/mcp/lists/address.ts";
import { nameFromUrl } from "../../../core/mcp/lists/names.ts";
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
  return { id, name, url, transport, trustReadOnlyMarks, headers: rows, timeout: String(timeoutMinutes) };
}

function headerErrors(headers: HeaderDraft[]): DraftErrors {
  const errors: DraftErrors = {};
  const seen = new Set<string>();
  for (const { key, name, value } of headers) {
    if (!isHeader(name, "")) errors[key] = notice("panelBadHeaderName");
    else if (!isHeader(name, value)) errors[key] = notice("panelBadHeaderValue");
    else if (seen.has(name.toLowerCase())) errors[key] = notice("panelRepeatedHeader", name);
    seen.add(name.toLowerCase());
  }
  return errors;
}

export function readDraft({
  headers,
  timeout,
  ...draft
}: ServerDraft): { server: NewServer } | { errors: DraftErrors } {
  const filled = headers
    .map(({ key, name, value }) => ({ key, name: name.trim(), value: value.trim() }))
    .filter(({ name, value }) => name || value);
  const errors = headerErrors(filled);
  const url = draft.url.trim();
  const timeoutMinutes = readNumber(timeout);
  const { shape } = serverSchema;
  if (!shape.url.safeParse(url).success) errors.url = notice("panelBadUrl");
  if (!shape.timeoutMinutes.safeParse(timeoutMinutes).success)
    errors.timeout = rangeNotice(shape.timeoutMinutes);
  if (Object.keys(errors).length > 0) return { errors };
  const name = draft.name.trim() || nameFromUrl(url);
  const sent = Object.fromEntries(filled.map((header) => [header.name, header.value]));
  return { server: { ...draft, name, url, timeoutMinutes, headers: sent } };
}
