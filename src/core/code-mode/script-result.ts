import { isRecord } from "../lib/own.ts";
import type { ToolResult } from "../mcp/types.ts";

/** A tool's result as a script gets it. */
export interface ScriptResult extends ToolResult {
  text: string;
  data: unknown;
}

const RESULT_KEYS = new Set([
  "content",
  "structuredContent",
  "isError",
  "_meta",
  "resultType",
  "text",
  "data",
]);

/** Goes by shape, so that a copy of a result, or one that was kept in `state`, counts too. */
export function isScriptResult(value: unknown): value is ScriptResult {
  if (!isRecord(value) || typeof value.text !== "string" || !Array.isArray(value.content)) return false;
  const arePartsTyped = value.content.every((part) => isRecord(part) && typeof part.type === "string");
  return arePartsTyped && Object.keys(value).every((key) => RESULT_KEYS.has(key));
}
