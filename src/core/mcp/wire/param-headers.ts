import { isRecord, own } from "../../lib/own.ts";
import { longIntegerOf } from "../exact-json.ts";

const HEADER_NAME = /^[!#$%&'*+\-.^_`|~\w]+$/;
const PLAIN_VALUE = /^(?!=\?base64\?.*\?=$)[!-~]([ -~]*[!-~])?$/;

function encode(value: string): string {
  if (PLAIN_VALUE.test(value)) return value;
  const bytes = Array.from(new TextEncoder().encode(value), (byte) => String.fromCharCode(byte));
  return `=?base64?${btoa(bytes.join(""))}?=`;
}

/**
 * From 2026-07-28 on, a server may demand that arguments marked `x-mcp-header` are repeated as headers.
 * The SDK leaves them out wherever there is a `document`, as in Firefox's background page.
 */
export function paramHeaders(schema: unknown, value: unknown): Record<string, string> {
  if (!isRecord(schema)) return {};
  const { properties, "x-mcp-header": name } = schema;
  if (isRecord(value) && isRecord(properties)) {
    const nested = Object.entries(properties).map(([key, field]) => paramHeaders(field, own(value, key)));
    return Object.fromEntries(nested.flatMap((headers) => Object.entries(headers)));
  }
  const isPrimitive = ["string", "number", "boolean"].includes(typeof value);
  if (!isPrimitive || typeof name !== "string" || !HEADER_NAME.test(name)) return {};
  return { [`Mcp-Param-${name}`]: encode(longIntegerOf(value) ?? String(value)) };
}
