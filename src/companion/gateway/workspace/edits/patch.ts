import { splitLines, toLf } from "./line-ends.ts";
import type { Replacement } from "./replace.ts";

export interface FileEdit extends Replacement {
  path: string;
}

export const PATCH_FORM = "path/to/file\n<<<<<<< SEARCH\nold lines\n=======\nnew lines\n>>>>>>> REPLACE";

const OPENING = /^\s*(<{5,}|-{5,}) ?SEARCH\s*$/;
const DIVIDER = /^\s*(={5,})\s*$/;
const CLOSING = /^\s*(>{5,}|\+{5,}) ?REPLACE\s*$/;
const USUAL_LENGTH = 7;

function malformed(line: number, cause: string): Error {
  return new Error(
    `Line ${line + 1} of the patch: ${cause} Nothing was changed. Each hunk is written as:\n${PATCH_FORM}`,
  );
}

/** Models dress a path as a heading, in bold or as code. */
function pathIn(line: string): string {
  return line
    .trim()
    .replace(/^(#+ |(file|path): )+/i, "")
    .replace(/:$/, "")
    .replace(/^(\*\*|`)+(.+?)(\*\*|`)+$/, "$2");
}

/** Markers longer than the usual seven let a hunk hold lines that look like markers. */
function readHunk(lines: string[], opening: number, length: number): Replacement & { end: number } {
  const lengthOf = (marker: RegExp, line: string): number => marker.exec(line)?.[1]?.length ?? 0;
  const is = (marker: RegExp, line: string): boolean =>
    length > USUAL_LENGTH ? lengthOf(marker, line) === length : marker.test(line);
  const end = lines.findIndex((line, index) => index > opening && (is(CLOSING, line) || is(OPENING, line)));
  if (!is(CLOSING, lines[end] ?? "")) throw malformed(opening, "This hunk has no >>>>>>> REPLACE line.");

  const body = lines.slice(opening + 1, end);
  const candidates = body.flatMap((line, index) => (is(DIVIDER, line) ? index : []));
  const exact = candidates.filter((index) => lengthOf(DIVIDER, body[index] ?? "") === length);
  const [divider, another] = exact.length > 0 ? exact : candidates;
  if (divider === undefined) throw malformed(opening, "This hunk has no ======= line.");
  if (another !== undefined) {
    throw malformed(
      opening,
      "This hunk has more than one ======= line. Make its three markers longer, or use edits.",
    );
  }
  return { oldText: body.slice(0, divider).join(""), newText: body.slice(divider + 1).join(""), end };
}

/** A hunk with no path above it is for the file of the one before. */
export function parsePatch(patch: string, defaultPath?: string): FileEdit[] {
  const lines = splitLines(toLf(patch));
  const edits: FileEdit[] = [];
  let path = defaultPath;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? "";
    const length = OPENING.exec(line)?.[1]?.length;
    if (length) {
      if (!path) throw malformed(index, "No path stands above this hunk.");
      const { end, ...texts } = readHunk(lines, index, length);
      edits.push({ path, ...texts, wholeLines: true });
      index = end;
    } else if (DIVIDER.test(line) || CLOSING.test(line)) {
      throw malformed(index, "This marker has no <<<<<<< SEARCH line before it.");
    } else if (line.trim() && !/^\s*(```|~~~)/.test(line)) path = pathIn(line);
  }
  if (edits.length === 0) throw malformed(0, "There is no SEARCH/REPLACE hunk; a unified diff is not taken.");
  return edits;
}
