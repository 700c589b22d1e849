import { diffArrays } from "diff";

const LINE_END = /\r\n|\r|\n/g;
const MAX_DIFF_MS = 1000;

export function toLf(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

/** Each with its line end, which the last may lack. */
export function splitLines(text: string): string[] {
  return text.match(/[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+/g) ?? [];
}

/** The commonest in the text. */
export function usualLineEnd(text: string): string | undefined {
  const counts = new Map<string, number>();
  for (const [end] of text.matchAll(LINE_END)) counts.set(end, (counts.get(end) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** Gives `text` the line ends of what it replaces. Where those are mixed, each line that stays keeps its own. */
export function withLineEndsOf(replaced: string, text: string, fallback: string): string {
  const usual = usualLineEnd(replaced) ?? fallback;
  const converted = (part: string): string => part.replace(LINE_END, usual);
  if (converted(replaced) === replaced) return converted(text);
  const old = splitLines(replaced);
  const parts = diffArrays(old.map(toLf), splitLines(toLf(text)), { timeout: MAX_DIFF_MS });
  if (!parts) return converted(text);
  let position = 0;
  return parts
    .map(({ added, removed, value }) => {
      if (added) return converted(value.join(""));
      position += value.length;
      return removed ? "" : old.slice(position - value.length, position).join("");
    })
    .join("");
}
