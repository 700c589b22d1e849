import { own } from "../../lib/own.ts";

/** A value that a server list leaves for the user to give. */
export interface Placeholder {
  /** The key of its value in `fillPlaceholders`. */
  id: string;
  label: string;
  secret: boolean;
  default?: string;
}

const PLACEHOLDER = new RegExp(
  [
    // VS Code's ${input:x} and ${env:X}; ${X} and ${X:-default} as in a shell.
    String.raw`\$\{(?:(?:input|env):)?([^{}]{1,200}?)(?::-([^{}]*))?\}`,
    // Gemini CLI's $X, only as a whole word, since a real token may hold a dollar sign.
    String.raw`(?<=^|[\s=])\$([A-Z_][A-Z0-9_]+)(?=$|[\s&/])`,
    // What READMEs write for "put yours here".
    String.raw`<([A-Za-z][\w -]{1,60})>`,
    String.raw`\b(YOUR_[A-Z_]+)\b`,
  ].join("|"),
  "g",
);

function placeholderOf([, braced, fallback, ...others]: (string | undefined)[]): Placeholder {
  const id = braced ?? others.slice(0, 3).find(Boolean) ?? "";
  const secret = !/url|host|port|region|endpoint/i.test(id);
  return { id, label: id, secret, ...(fallback !== undefined && { default: fallback }) };
}

export function findPlaceholders(text: string): Placeholder[] {
  return Array.from(text.matchAll(PLACEHOLDER), placeholderOf);
}

/** `write` gets each value, and the text before its place. A placeholder without a value stays. */
export function replacePlaceholders(
  text: string,
  values: Record<string, string>,
  write: (value: string, before: string) => string = (value) => value,
): string {
  let result = "";
  let position = 0;
  for (const match of text.matchAll(PLACEHOLDER)) {
    const placeholder = placeholderOf(match);
    const value = own(values, placeholder.id)?.trim() || placeholder.default;
    result += text.slice(position, match.index);
    result += value === undefined ? match[0] : write(value, result);
    position = match.index + match[0].length;
  }
  return result + text.slice(position);
}
