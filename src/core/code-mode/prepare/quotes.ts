import { tokenizer } from "acorn";
import { isRecord } from "../../lib/own.ts";
import { PARSE_OPTIONS } from "./parse.ts";

/** Each pair costs a pass over the code, so the work is bounded. */
const MAX_SCANNED = 20_000_000;

/** A closing quote is one that code follows, which tells it from an apostrophe or a quotation in the text. */
const PAIRS = [
  { quote: '"', pattern: /[“”„](.*?)[“”](?=\s*(?:[,;:)\]}.+?=!&|/]|$))/my },
  { quote: "'", pattern: /[‘’‚](.*?)[‘’](?=\s*(?:[,;:)\]}.+?=!&|/]|$))/my },
];

function firstBadCharacter(code: string): number | undefined {
  try {
    for (const _token of tokenizer(code, PARSE_OPTIONS));
    return undefined;
  } catch (error) {
    return isRecord(error) && typeof error.pos === "number" ? error.pos : undefined;
  }
}

function straightenAt(code: string, index: number): string | undefined {
  for (const { quote, pattern } of PAIRS) {
    pattern.lastIndex = index;
    const inner = pattern.exec(code)?.[1];
    if (inner === undefined) continue;
    const escaped = inner.replace(/\\.|["']/g, (found) => (found === quote ? `\\${quote}` : found));
    return code.slice(0, index) + quote + escaped + quote + code.slice(pattern.lastIndex);
  }
  return undefined;
}

/** Changes only curly quotes that stand where a string should start. Those in strings and comments are content. */
export function straightenQuotes(original: string): string {
  let code = original;
  for (let scanned = 0; scanned < MAX_SCANNED; ) {
    const index = firstBadCharacter(code);
    const next = index === undefined ? undefined : straightenAt(code, index);
    if (index === undefined || next === undefined) break;
    code = next;
    scanned += index + 1;
  }
  return code;
}
