import type { Span } from "./blocks.ts";

/** The text with the spans blanked. Every offset and line stays where it was. */
export function blankOut(text: string, spans: Span[]): string {
  let result = "";
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    if (end <= result.length) continue;
    result += text.slice(result.length, start);
    result += text.slice(result.length, end).replace(/[^\n]+/g, (line) => " ".repeat(line.length));
  }
  return result + text.slice(result.length);
}

const MENTION = /^[ \t]*>.*$|(?<!`)`[^`\n]+`(?!`)/gm;

/** Blanks quotations and inline code, where things are talked about. */
export function withoutMentions(text: string): string {
  return text.replace(MENTION, (found) => " ".repeat(found.length));
}
