import { isRecord } from "../../lib/own.ts";
import type { JsonObject, ToolResult } from "../../mcp/types.ts";
import { mediaOf } from "../binary.ts";
import type { ScriptResult } from "../script-result.ts";
import { textOf } from "../text-of.ts";
import { showFile } from "./files.ts";
import { parseExactly } from "./json.ts";

/** A shorter field may stand in the text by chance. */
const MIN_REPEATED = 40;

/** What only a string has works on a result as on its text. `length` or `slice` might be meant for its data. */
const AS_TEXT: object = Object.create(
  Object.prototype,
  Object.fromEntries(
    "split replace replaceAll trim trimStart trimEnd match matchAll startsWith endsWith substring toLowerCase toUpperCase toString"
      .split(" ")
      .map((name) => {
        function value(this: ScriptResult, ...args: unknown[]): unknown {
          return Reflect.apply(Reflect.get(String.prototype, name), this.text, args);
        }
        return [name, { value, writable: true }];
      }),
  ),
);

function parseOrUndefined(text: string): unknown {
  try {
    return parseExactly(text);
  } catch {
    return undefined;
  }
}

export function toScriptResult(result: ToolResult): ScriptResult {
  const text = textOf(result);
  // Parsed on first use, since a large text may not fit in memory twice.
  let parsed: { value: unknown } | undefined;
  const scriptResult = {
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
  return Object.setPrototypeOf(scriptResult, AS_TEXT);
}

function describePart(part: JsonObject): string {
  const media = mediaOf(part);
  const resource = isRecord(part.resource) ? part.resource : undefined;
  if (resource) return `Resource ${resource.uri}:\n${media ? showFile(media) : resource.text}`;
  return media ? showFile(media) : JSON.stringify(part);
}

/** Servers often send one payload twice, as text and as structured content, perhaps inside one more key. */
function repeatsContent({ structuredContent, text, content }: ScriptResult): boolean {
  const values = isRecord(structuredContent) ? Object.values(structuredContent) : [];
  const forms = values.length === 1 ? [structuredContent, values[0]] : [structuredContent];
  if (forms.includes(text)) return true;
  const twins = [JSON.stringify(parseOrUndefined(text)), JSON.stringify(content)];
  return forms.some((form) => twins.includes(JSON.stringify(form)));
}

/** Without the fields that only repeat the text, as a command's output does beside its exit code. */
function withoutRepeatedFields(data: unknown, text: string): unknown {
  if (!isRecord(data)) return data;
  const isRepeated = (value: unknown): boolean =>
    typeof value === "string" && value.length >= MIN_REPEATED && text.includes(value.trimEnd());
  return Object.fromEntries(Object.entries(data).filter(([, value]) => !isRepeated(value)));
}

/** All that a result says, once. */
export function payloadOf(result: ScriptResult): unknown {
  const others = result.content.filter((part) => part.type !== "text").map(describePart);
  const text = others.length > 0 ? [result.text, ...others].filter(Boolean).join("\n") : result.text;
  if (result.structuredContent === undefined || repeatsContent(result)) return text;
  return text
    ? { text, data: withoutRepeatedFields(result.structuredContent, text) }
    : result.structuredContent;
}
