import { wholeCharacterIndex } from "../lib/clip.ts";
import type { VisiblePiece } from "./visible.ts";

export interface Room {
  lines: number;
  characters: number;
}

/** About what a mark takes on screen. */
const MARK_CHARACTERS = 12;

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

/** The two ends of a text, since what is slipped in tends to come last. Null when little would be left out. */
export function endsOf(
  pieces: VisiblePiece[],
  room: Room,
): [start: VisiblePiece[], end: VisiblePiece[]] | null {
  const scaled = (factor: number): Room => ({
    lines: Math.ceil(room.lines * factor),
    characters: Math.ceil(room.characters * factor),
  });
  if (!within(pieces, scaled(1.5), false)) return null;
  return [within(pieces, room, false) ?? [], within(pieces, scaled(0.25), true)?.reverse() ?? []];
}
