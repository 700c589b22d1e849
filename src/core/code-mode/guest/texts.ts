import type { TextSection } from "../../protocol/sections.ts";
import { unknownText } from "../prepare/refusal.ts";
import { withFallback } from "./tools.ts";

const REPLACEMENT_PATTERN = /\$[$&`']/;

/** In `file.replace(texts.old, texts.new)`, JavaScript would read a `$$` or `$&` of the new text as a pattern. */
function replaceLiterally(texts: string[]): void {
  for (const name of ["replace", "replaceAll"] as const) {
    const native = String.prototype[name];
    Object.defineProperty(String.prototype, name, {
      value(this: string, pattern: unknown, replacement: unknown): string {
        const isText = typeof replacement === "string" && texts.some((text) => replacement.includes(text));
        const literal = isText && typeof pattern === "string";
        return Reflect.apply(native, this, [pattern, literal ? (): unknown => replacement : replacement]);
      },
    });
  }
}

export function makeTexts(sections: TextSection[]): object {
  const atRisk = sections.filter(({ text }) => REPLACEMENT_PATTERN.test(text));
  if (atRisk.length > 0) replaceLiterally(atRisk.map(({ text }) => text.trim()));
  const names = sections.map(({ name }) => name);
  return withFallback(Object.fromEntries(sections.map(({ name, text }) => [name, text])), (wanted) => {
    const { name, message, fix } = unknownText(wanted, names);
    throw Object.assign(new Error(`${message} ${fix}`), { name });
  });
}
