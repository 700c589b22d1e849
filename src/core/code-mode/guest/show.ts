import { withoutAnsi } from "../../lib/sendable.ts";
import { unmarkLongIntegers } from "../../mcp/exact-json.ts";
import { fenceFor } from "../../protocol/lines.ts";
import { mediaOf } from "../binary.ts";
import { isScriptResult } from "../script-result.ts";
import { showFile } from "./files.ts";
import { payloadOf } from "./tool-result.ts";

const MAX_DEPTH = 100;
/** A shorter string reads well enough with its escapes. */
const MIN_TEXT = 20;
const TEXT_PLACEHOLDER = /"\ue000text (\d+)\ue000"/g;
const { stringify } = JSON;

/** A stand-in for a value that JSON would refuse or show as `{}`. Any other value comes back as it is. */
function readable(value: unknown): unknown {
  if (typeof value === "symbol" || (typeof value === "number" && !Number.isFinite(value)))
    return String(value);
  if (typeof value === "function") return `[Function ${value.name || "(anonymous)"}]`;
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  if (isScriptResult(value)) return payloadOf(value);
  if (value instanceof Error) return `${value}${value.cause === undefined ? "" : ` (cause: ${value.cause})`}`;
  if (value instanceof RegExp) return String(value);
  if (value instanceof Promise) return "[Promise: put await before the call]";
  if (value instanceof Map) return { Map: [...value] };
  if (value instanceof Set) return { Set: [...value] };
  if (value instanceof ArrayBuffer || value instanceof DataView) return `[${value.byteLength} bytes]`;
  if (ArrayBuffer.isView(value)) return Array.from(value as Uint8Array);
  if (Symbol.iterator in value)
    return "size" in value ? String(value) : "[Iterator: spread it into an array]";
  const media = "resource" in value ? undefined : mediaOf(value);
  return media ? { ...value, ["blob" in value ? "blob" : "data"]: showFile(media) } : value;
}

function spansLines(text: string): boolean {
  const firstBreak = text.length < MIN_TEXT ? -1 : text.indexOf("\n");
  return firstBreak >= 0 && firstBreak < text.length - 1;
}

/** A string as it is, and anything else as compact JSON, in which a text of several lines stands in a fence. */
export function show(root: unknown): string {
  const top = readable(root);
  if (typeof top === "string" || top === undefined) return String(top);
  const path: { original: unknown; shown: unknown }[] = [];
  const texts: string[] = [];
  const showText = (value: unknown): unknown => {
    if (typeof value !== "string") return value;
    const text = withoutAnsi(value);
    return spansLines(text) ? `\ue000text ${texts.push(text) - 1}\ue000` : text;
  };
  const json = stringify(root, function (this: unknown, _key, original: unknown) {
    if (typeof original !== "object" || original === null) return showText(readable(original));
    while (path.length > 0 && path.at(-1)?.shown !== this) path.pop();
    if (path.some((ancestor) => ancestor.original === original)) return "[Circular]";
    if (path.length >= MAX_DEPTH) return "[Nested too deeply]";
    const shown = readable(original);
    path.push({ original, shown });
    return showText(shown);
  });
  const exact = unmarkLongIntegers(String(json));
  if (texts.length === 0) return exact;
  return exact.replace(TEXT_PLACEHOLDER, (found, index: string) => {
    const text = texts[Number(index)];
    if (text === undefined) return found;
    const fence = text.includes("```") ? fenceFor(text) : "```";
    return `\n${fence}\n${text}\n${fence}\n`;
  });
}
