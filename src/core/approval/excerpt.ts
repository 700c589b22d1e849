import { wholeCharacterIndex } from "../lib/clip.ts";
import { type VisiblePiece, visiblePieces } from "./visible.ts";

export interface Room {
  lines: number;
  characters: number;
}

/** About what a mark takes on screen. */
const MARK_CHARACTERS = 12;
/** Of each end of a huge text, until the user opens it. */
const SCANNED_CHARACTERS = 30_000;

function within(pieces: VisiblePiece[], room: Room, fromEnd: boolean): VisiblePiece[] | null {
  let { lines, characters } = room;
  const taken: VisiblePiece[] = [];
  for (const piece of fromEnd ? pieces.toReversed() : pieces) {
    if (typeof piece !== "string") {
      characters -= MARK_CHARACTERS;
      if (characters < 0) return taken;
      taken.push(piece);
      continue;
    }
    let length = 0;
    for (; length < piece.length && characters > 0; length++, characters--)
      if (piece[fromEnd ? piece.length - 1 - length : length] === "\n" && --lines <= 0) break;
    const cut = wholeCharacterIndex(piece, fromEnd ? piece.length - length : length);
    taken.push(fromEnd ? piece.slice(cut) : piece.slice(0, cut));
    if (length < piece.length) return taken;
  }
  return null;
}

function scaled({ lines, characters }: Room, factor: number): Room {
  return { lines: Math.ceil(lines * factor), characters: Math.ceil(characters * factor) };
}

/** A text whole if it about fits, or else its start and its end, since what is slipped in tends to come last. */
export function excerptOf(text: string, room: Room): { start: VisiblePiece[]; end?: VisiblePiece[] } {
  const isHuge = text.length > 2 * SCANNED_CHARACTERS;
  const first = visiblePieces(isHuge ? text.slice(0, wholeCharacterIndex(text, SCANNED_CHARACTERS)) : text);
  if (!isHuge && !within(first, scaled(room, 1.5), false)) return { start: first };
  const last = isHuge
    ? visiblePieces(text.slice(wholeCharacterIndex(text, text.length - SCANNED_CHARACTERS)))
    : first;
  return {
    start: within(first, room, false) ?? first,
    end: within(last, scaled(room, 0.25), true)?.reverse() ?? last,
  };
}
