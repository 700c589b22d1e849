import { toLf, usualLineEnd, withLineEndsOf } from "./line-ends.ts";
import { describeNearest } from "./nearest.ts";

export interface Replacement {
  oldText: string;
  newText: string;
  all?: boolean;
  /** For a hunk, which is made of lines: `x = 1` is not found in `max = 1`. */
  wholeLines?: boolean;
}

/** Places in the text with LF line ends. */
interface Match {
  start: number;
  end: number;
  newText: string;
}

const MAX_NAMED_LINES = 10;
const WORD = /^[\p{L}\p{N}_$]{2}$/u;

/** Overlapping ones too, since those make an edit just as ambiguous. */
function placesOf(text: string, sought: string): number[] {
  const places: number[] = [];
  for (let at = text.indexOf(sought); at >= 0; at = text.indexOf(sought, at + 1)) places.push(at);
  return places;
}

function exactMatches(text: string, { oldText, newText, wholeLines }: Replacement): Match[] {
  // A text section always ends in a line end, which a file's last line may lack.
  const padded = oldText.length > 1 && oldText.endsWith("\n") && !text.endsWith("\n") ? `${text}\n` : text;
  return placesOf(padded, oldText)
    .filter((start) => !wholeLines || start === 0 || text[start - 1] === "\n")
    .map((start) => {
      const end = start + oldText.length;
      return end > text.length
        ? { start, end: text.length, newText: newText.replace(/\n$/, "") }
        : { start, end, newText };
    });
}

/** For the same reason, a section cannot give a part of a line but with a line end. Words are never split. */
function partsOfLines(text: string, { oldText, newText }: Replacement): Match[] {
  if (!/^[^\n]*\S[^\n]*\n$/.test(oldText) || !/^[^\n]*\n$/.test(newText)) return [];
  const part = oldText.slice(0, -1);
  const splitsWord = (at: number): boolean => {
    const around = text.slice(Math.max(0, at - 1), at + 1);
    return WORD.test(around) && !/\p{Script=Han}/u.test(around);
  };
  return placesOf(text, part)
    .map((start) => ({ start, end: start + part.length, newText: newText.slice(0, -1) }))
    .filter(({ start, end }) => !splitsWord(start) && !splitsWord(end));
}

function ambiguous(text: string, matches: Match[]): Error {
  const lines = matches.slice(0, MAX_NAMED_LINES).map(({ start }) => text.slice(0, start).split("\n").length);
  const more = matches.length > lines.length ? ", …" : "";
  return new Error(
    `The old text matches ${matches.length} times, at lines ${lines.join(", ")}${more}. Add lines around it, or pass all: true in edits.`,
  );
}

/** Line ends match whatever their kind, and the file keeps its own. Throws unless it matches once, or `all`. */
export function replaceText(original: string, given: Replacement): { text: string; count: number } {
  const text = toLf(original);
  const replacement = { ...given, oldText: toLf(given.oldText), newText: toLf(given.newText) };
  const exact = exactMatches(text, replacement);
  const matches = exact.length > 0 ? exact : partsOfLines(text, replacement);
  if (matches.length === 0)
    throw new Error(`The old text was not found. ${describeNearest(text, replacement.oldText)}`);
  if (matches.length > 1 && !given.all) throw ambiguous(text, matches);

  const usual = usualLineEnd(original) ?? "\n";
  let seen = 0;
  let position = 0;
  /** The original's text up to this place in the LF text. */
  const advanceTo = (place: number): string => {
    const from = position;
    for (; seen < place; seen++) position += original.startsWith("\r\n", position) ? 2 : 1;
    return original.slice(from, position);
  };
  const parts: string[] = [];
  for (const { start, end, newText } of matches) {
    if (start >= seen) parts.push(advanceTo(start), withLineEndsOf(advanceTo(end), newText, usual));
  }
  return { text: parts.join("") + original.slice(position), count: parts.length / 2 };
}
