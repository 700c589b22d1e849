import { isRecord } from "../../lib/own.ts";
import type { JsonObject, ToolResult } from "../../mcp/types.ts";
import { describeMedia, mediaOf } from "../binary.ts";
import { textOf } from "../text-of.ts";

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

function parseOrUndefined(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function toScriptResult(result: ToolResult): ScriptResult {
  const text = textOf(result);
  // Parsed on first use, since a large text may not fit in memory twice.
  let parsed: { value: unknown } | undefined;
  return {
    ...result,
    text,
    get data(): unknown {
      parsed ??= { value: result.structuredContent ?? parseOrUndefined(text) };
      return parsed.value;
    },
    set data(value: unknown) {
      parsed = { value };
    },
  };
}

/** Goes by shape, so that a copy of a result, or one that was kept in `state`, counts too. */
export function isScriptResult(value: unknown): value is ScriptResult {
  if (!isRecord(value) || typeof value.text !== "string" || !Array.isArray(value.content)) return false;
  const arePartsTyped = value.content.every((part) => isRecord(part) && typeof part.type === "string");
  return arePartsTyped && Object.keys(value).every((key) => RESULT_KEYS.has(key));
}

function describePart(part: JsonObject): string {
  const media = mediaOf(part);
  const resource = isRecord(part.resource) ? part.resource : undefined;
  if (resource) return `Resource ${resource.uri}:\n${media ? describeMedia(media) : resource.text}`;
  return media ? describeMedia(media) : JSON.stringify(part);
}

/** Servers often send one payload twice, as text and as structured content, perhaps inside one more key. */
function repeatsContent({ structuredContent, text, content }: ScriptResult): boolean {
  const values = isRecord(structuredContent) ? Object.values(structuredContent) : [];
  const forms = values.length === 1 ? [structuredContent, values[0]] : [structuredContent];
  if (forms.includes(text)) return true;
  const twins = [JSON.stringify(parseOrUndefined(text)), JSON.stringify(content)];
  return forms.some((form) => twins.includes(JSON.stringify(form)));
}

/** All that a result says, once. */
export function payloadOf(result: ScriptResult): unknown {
  const others = result.content.filter((part) => part.type !== "text").map(describePart);
  const text = others.length > 0 ? [result.text, ...others].filter(Boolean).join("\n") : result.text;
  if (result.structuredContent === undefined || repeatsContent(result)) return text;
  return text ? { text, data: result.structuredContent } : result.structuredContent;
}
