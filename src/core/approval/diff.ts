import { type ChangeObject, diffLines, diffWordsWithSpace } from "diff";
import { wholeCharacterIndex } from "../lib/clip.ts";

export interface DiffRow {
  kind: "same" | "removed" | "added";
  text: string;
  /** Its number in the old text. */
  line?: number;
  /** The row on the other side that this one replaces, or is replaced by. */
  counterpart?: string;
}

export interface DiffSegment {
  text: string;
  changed: boolean;
}

/** Myers' algorithm is quadratic on unrelated texts. Past these bounds all between the common ends counts as changed. */
const LINE_BOUNDS = { maxEditLength: 600, timeout: 100 };
const WORD_BOUNDS = { maxEditLength: 60 };
const MOST_CHARACTERS_BY_WORD = 4000;

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function commonEnds<Item>(before: ArrayLike<Item>, after: ArrayLike<Item>): [start: number, end: number] {
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (start + end < shorter && before[before.length - 1 - end] === after[after.length - 1 - end]) end++;
  return [start, end];
}

type Change = Pick<ChangeObject<string>, "value"> & Partial<Pick<ChangeObject<string>, "added" | "removed">>;

function coarseChanges(before: string, after: string): Change[] {
  const [old, fresh] = [linesOf(before), linesOf(after)];
  const [start, end] = commonEnds(old, fresh);
  return [
    { value: old.slice(0, start).join("") },
    { value: old.slice(start, old.length - end).join(""), removed: true },
    { value: fresh.slice(start, fresh.length - end).join(""), added: true },
    { value: old.slice(old.length - end).join("") },
  ];
}

/** Pairs each run of removed rows with the added ones that follow it. */
function paired(rows: DiffRow[]): DiffRow[] {
  let removed: DiffRow[] = [];
  let taken = 0;
  for (const row of rows) {
    if (row.kind === "same" || (row.kind === "removed" && taken > 0)) [removed, taken] = [[], 0];
    if (row.kind === "removed") removed.push(row);
    const other = row.kind === "added" ? removed[taken++] : undefined;
    if (other) [other.counterpart, row.counterpart] = [row.text, other.text];
  }
  return rows;
}

/** Each row keeps its line end, so the rows of a side add up to that side. */
export function diffRows(before: string, after: string, firstLine = 1): DiffRow[] {
  // Where neither ends its last line, adding a line must not mark the one before it.
  const open = [before, after].every((text) => text !== "" && !text.endsWith("\n"));
  const [old, fresh] = open ? [`${before}\n`, `${after}\n`] : [before, after];
  const changes: Change[] = diffLines(old, fresh, LINE_BOUNDS) ?? coarseChanges(old, fresh);
  let line = firstLine;
  return paired(
    changes.flatMap(({ value, added, removed }) =>
      linesOf(value).map(
        (text): DiffRow =>
          added ? { kind: "added", text } : { kind: removed ? "removed" : "same", text, line: line++ },
      ),
    ),
  );
}

/** The rows of a text that is itself a change: a unified diff, or SEARCH/REPLACE hunks. Every line is kept. */
export function patchRows(text: string): DiffRow[] | null {
  if (/^<{5,9} ?SEARCH/m.test(text) && /^>{5,9} ?REPLACE/m.test(text)) return hunkRows(text);
  if (!/^(?:@@ -\d|\*\*\* Begin Patch)/m.test(text)) return null;
  return paired(
    linesOf(text).map((line): DiffRow => {
      const sign = /^(?:---|\+\+\+) /.test(line) ? "" : line[0];
      if (sign === "-" || sign === "+")
        return { kind: sign === "-" ? "removed" : "added", text: line.slice(1) };
      return { kind: "same", text: sign === " " ? line.slice(1) : line };
    }),
  );
}

function hunkRows(text: string): DiffRow[] {
  const parts: DiffRow[][] = [];
  let sides: string[] = [];
  for (const line of linesOf(text)) {
    if (sides.length === 1 && /^={5,9}\s*$/.test(line)) sides.push("");
    else if (sides.length === 2 && /^>{5,9} ?REPLACE\s*$/.test(line)) {
      parts.push(diffRows(sides[0] ?? "", sides[1] ?? ""), [{ kind: "same", text: line }]);
      sides = [];
    } else if (sides.length > 0) sides[sides.length - 1] += line;
    else {
      parts.push([{ kind: "same", text: line }]);
      if (/^<{5,9} ?SEARCH\s*$/.test(line)) sides = [""];
    }
  }
  // A hunk that is never closed is shown as it stands.
  parts.push(linesOf(sides.join("=======\n")).map((line) => ({ kind: "same", text: line })));
  return parts.flat();
}

/** A row's text without its line end, with the words that differ from its counterpart marked. */
export function segmentsOf({ kind, text, counterpart }: DiffRow): DiffSegment[] {
  const own = text.replace(/\n$/, "");
  if (counterpart === undefined) return [{ text: own, changed: false }];
  const other = counterpart.replace(/\n$/, "");
  const [before, after] = kind === "removed" ? [own, other] : [other, own];
  const words =
    own.length + other.length <= MOST_CHARACTERS_BY_WORD && diffWordsWithSpace(before, after, WORD_BOUNDS);
  if (words) {
    return words
      .filter(({ added, removed }) => !(kind === "removed" ? added : removed))
      .map(({ value, added, removed }) => ({ text: value, changed: added || removed }));
  }
  const [start, end] = commonEnds(own, other);
  const [from, to] = [wholeCharacterIndex(own, start), wholeCharacterIndex(own, own.length - end)];
  return [
    { text: own.slice(0, from), changed: false },
    { text: own.slice(from, Math.max(from, to)), changed: true },
    { text: own.slice(Math.max(from, to)), changed: false },
  ].filter((segment) => segment.text !== "");
}
