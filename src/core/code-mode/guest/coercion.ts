import { isScriptResult } from "../script-result.ts";

const OBJECT_TAG = /^\[object \w+\]$/;
/** What objects have turned into where the script made text of them. */
const tags = new Set<string>();

function toPrimitive(this: Record<string, unknown>, hint: string): unknown {
  if (isScriptResult(this)) return this.text;
  for (const name of hint === "string" ? ["toString", "valueOf"] : ["valueOf", "toString"]) {
    const method = this[name];
    const value: unknown = typeof method === "function" ? method.call(this) : this;
    if (Object(value) === value) continue;
    if (typeof value === "string" && OBJECT_TAG.test(value)) tags.add(value);
    return value;
  }
  throw new TypeError("The object cannot be turned into text or a number.");
}

/** A tool's result that is used as text is its text, also a copy of one, or one that was kept in `state`. */
export function watchCoercion(): void {
  Object.defineProperty(Object.prototype, Symbol.toPrimitive, {
    configurable: true,
    writable: true,
    value: toPrimitive,
  });
}

/** The "[object Object]" or the like that this script made, if the text holds it. A file may say so by itself. */
export function lostObjectIn(text: string): string | undefined {
  for (const tag of tags) if (text.includes(tag)) return tag;
  return undefined;
}
