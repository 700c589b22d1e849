/** What stands in for characters that would draw nothing, or push the rest out of sight. */
export type Mark =
  { kind: "characters"; codePoints: string } | { kind: "blank-lines" | "spaces"; count: number };

export type VisiblePiece = string | Mark;

// The ideographic space is ordinary in Chinese, and as wide as it looks.
const INVISIBLE = String.raw`(?![\t\n \u3000])[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800\ufffc]`;
// One selector or joiner where emoji and some scripts need it. A second one could carry data, and is shown.
const EMOJI_SELECTOR = String.raw`(?<=\p{Extended_Pictographic})[\ufe0e\ufe0f]|(?<=[\d#*])\ufe0f(?=\u20e3)`;
const EMOJI_JOINER = String.raw`(?<=\p{Extended_Pictographic}[\ufe0f\p{Emoji_Modifier}]?)\u200d(?=\p{Extended_Pictographic})`;
const JOINING = String.raw`[\p{sc=Arabic}\p{sc=Devanagari}\p{sc=Bengali}\p{sc=Malayalam}\p{sc=Sinhala}]`;
const NEEDED = String.raw`${EMOJI_SELECTOR}|${EMOJI_JOINER}|(?<=${JOINING})[\u200c\u200d](?=${JOINING})`;

const SUSPECT = new RegExp(
  String.raw`(?<hidden>(?:(?=${INVISIBLE})(?!${NEEDED})[^]){1,8})|[ \t\n\u3000]{4,}`,
  "gu",
);
const MOST_BLANK_LINES = 2;
const MOST_SPACES = 48;

function codePointOf(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}

function blankPieces(blank: string): VisiblePiece[] {
  const lines = blank.split("\n");
  const spaces = (line = ""): VisiblePiece =>
    line.length > MOST_SPACES ? { kind: "spaces", count: line.length } : line;
  if (lines.length - 2 <= MOST_BLANK_LINES)
    return lines.flatMap((line, index) => (index > 0 ? ["\n", spaces(line)] : [spaces(line)]));
  return [
    spaces(lines[0]),
    "\n",
    { kind: "blank-lines", count: lines.length - 2 },
    "\n",
    spaces(lines.at(-1)),
  ];
}

/** The text, with a mark for each thing in it that a reader would miss. */
export function visiblePieces(text: string): VisiblePiece[] {
  const pieces: VisiblePiece[] = [];
  const add = (piece: VisiblePiece): void => {
    const last = pieces.at(-1);
    if (typeof piece === "string" && typeof last === "string") pieces[pieces.length - 1] = last + piece;
    else if (piece !== "") pieces.push(piece);
  };
  let end = 0;
  for (const { 0: found, index, groups } of text.matchAll(SUSPECT)) {
    add(text.slice(end, index));
    end = index + found.length;
    if (groups?.hidden) add({ kind: "characters", codePoints: [...found].map(codePointOf).join(" ") });
    else blankPieces(found).forEach(add);
  }
  add(text.slice(end));
  return pieces;
}

/** For a place that takes one line of plain text, such as a button or a row. */
export function visibleLine(text: string): string {
  return visiblePieces(text.replace(/\r\n/g, "\n"))
    .map((piece) =>
      typeof piece === "string" ? piece : piece.kind === "characters" ? `⟨${piece.codePoints}⟩` : " ",
    )
    .join("")
    .replace(/[ \t\n]+/g, (blank) => (blank.includes("\n") ? " ↵ " : " "))
    .replace(/(?: ↵ ){2,}/g, " ↵ ");
}

/** A mark at the end of every line of a Windows file would drown the ones that matter. */
export function endsLinesWithCrLf(text: string): boolean {
  return text.includes("\r\n") && !/(?<!\r)\n/.test(text);
}
