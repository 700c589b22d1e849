import { excerptOf, type Room } from "../../../core/approval/excerpt.ts";
import {
  endsLinesWithCrLf,
  type Mark,
  type VisiblePiece,
  visiblePieces,
} from "../../../core/approval/visible.ts";
import { wholeCharacterIndex } from "../../../core/lib/clip.ts";
import { button, h } from "../element.ts";
import { t } from "../strings.ts";
import { replaceKeepingFocus } from "./paged.ts";

/** For what is only context, such as the unchanged part of a changed line. */
export const CONTEXT_ROOM: Room = { lines: 2, characters: 160 };
const LINE_ROOM: Room = { lines: 2, characters: 500 };
const TEXT_ROOM: Room = { lines: 10, characters: 1000 };
export const COMMAND_ROOM: Room = { lines: 30, characters: 3000 };
/** The browser lays out only the chunks that are on screen. */
const CHUNK_CHARACTERS = 8000;
const MOST_COLOURED_MARKS = 2000;

function markText(mark: Mark): string {
  if (mark.kind === "characters") return `⟨${mark.codePoints}⟩`;
  return `⟨${t(mark.kind === "spaces" ? "pageMarkSpaces" : "pageMarkBlankLines", mark.count)}⟩`;
}

function nodeOf(piece: VisiblePiece): Node | string {
  return typeof piece === "string" ? piece : h("span", { class: "invisible" }, markText(piece));
}

function chunksOf(text: string): HTMLElement[] {
  const chunks: HTMLElement[] = [];
  for (let start = 0; start < text.length; ) {
    const part = text.slice(start, wholeCharacterIndex(text, start + CHUNK_CHARACTERS));
    const length =
      part.length < CHUNK_CHARACTERS - 1 ? part.length : part.lastIndexOf("\n") + 1 || part.length;
    chunks.push(h("span", { class: "chunk" }, part.slice(0, length)));
    start += length;
  }
  return chunks;
}

function whole(pieces: VisiblePiece[]): HTMLElement {
  const plain = (piece: VisiblePiece): string => (typeof piece === "string" ? piece : markText(piece));
  const nodes =
    pieces.length > MOST_COLOURED_MARKS
      ? chunksOf(pieces.map(plain).join(""))
      : pieces.flatMap((piece) =>
          typeof piece === "string" && piece.length > CHUNK_CHARACTERS ? chunksOf(piece) : [nodeOf(piece)],
        );
  // A box that scrolls must be reachable by keyboard.
  return h("span", { class: "whole", tabindex: "0" }, ...nodes);
}

/** Text from a model or a tool, with nothing in it that draws nothing. Past `room`, its middle opens on request. */
export function visibleText(text: string, room: Room = LINE_ROOM): HTMLElement {
  const { start, end } = excerptOf(text, room);
  if (!end) return h("span", {}, ...start.map(nodeOf));
  const open = (): void => replaceKeepingFocus(cut, [whole(visiblePieces(text))]);
  const more = button(
    "show-all",
    t("pageShowAll", text.length),
    open,
    room.lines <= LINE_ROOM.lines ? "more inline" : "more",
  );
  const cut = h("span", {}, ...start.map(nodeOf), more, ...end.map(nodeOf));
  return cut;
}

export function textBlock(text: string, room: Room = TEXT_ROOM, className = ""): HTMLElement {
  const windows = endsLinesWithCrLf(text);
  return h(
    "pre",
    { class: `text ${className}` },
    visibleText(windows ? text.replaceAll("\r\n", "\n") : text, room),
    windows && h("small", {}, t("pageCrLf")),
  );
}
