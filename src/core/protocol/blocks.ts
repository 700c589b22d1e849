import { BlockEnds } from "./block-end.ts";
import { type Line, type PlacedMarker, readLines } from "./lines.ts";
import { type BlockKind, mayHoldMarker } from "./markers.ts";

export interface Span {
  start: number;
  end: number;
}

/** The span has the markers and their emphasis in it. */
export interface Block extends Span {
  kind: BlockKind;
  body: string;
  /** False when the end marker is missing; the block then reaches to the end of the text. */
  complete: boolean;
}

/** A fence or an HTML comment that stands outside any block. */
export interface Enclosure extends Span {
  /** The fence's run of characters, or empty for a comment. */
  fence: string;
  closed: boolean;
  /** The blocks in it that are only quoted. */
  quoted: Block[];
}

interface OpenEnclosure extends Enclosure {
  depth: number;
  holdsText: boolean;
  /** How many of its blocks came before any other text. */
  leading: number;
}

const CODE_START =
  /[\w"'[{]|\s*(?:```|~~~|\/[/*]|(?:const|let|var|await|return|async|function)\s|(?:for|if|while|try)\s*[({]|[\w$]+(?:\(|\.\w\w|\s*=)|\((?:async|function|\())/y;

/** A marker that shares its line with prose or a bullet may only be explained, so there code must follow. */
function opens(marker: PlacedMarker, text: string): boolean {
  if (marker.edge !== "begin" || marker.quoted || !(marker.opensLine || marker.closesLine)) return false;
  if (marker.kind !== "codeMode") return !marker.listed;
  CODE_START.lastIndex = marker.end;
  return (marker.opensLine && marker.closesLine && !marker.listed) || CODE_START.test(text);
}

class Scanner {
  readonly blocks: Block[] = [];
  readonly enclosures: Enclosure[] = [];
  readonly #text: string;
  #open: OpenEnclosure | undefined;

  constructor(text: string) {
    this.#text = text;
    const lines = readLines(text);
    const ends = new BlockEnds(lines);
    let position = 0;
    for (const [index, line] of lines.entries()) {
      const lineEnd = line.start + line.text.length;
      if (position > lineEnd) continue;
      if (position <= line.start) position = line.start + this.#fence(line);
      for (const [at, marker] of line.markers.entries()) {
        // A composer of one line puts a result right behind the instructions.
        const follows =
          marker.kind === "toolResult" &&
          marker.edge === "begin" &&
          marker.start - 2 <= (this.blocks.at(-1)?.end ?? -3);
        if (marker.start < position || !(follows || opens(marker, text))) continue;
        this.#prose(position, marker.start);
        const end = ends.find({ line: index, marker }, at)?.marker;
        position = end?.end ?? text.length;
        const body = text.slice(marker.end, end?.start);
        this.#block({ kind: marker.kind, start: marker.start, end: position, body, complete: Boolean(end) });
      }
      this.#prose(position, lineEnd);
    }
    this.#leave(text.length, false);
  }

  /** Gives how much of the line the fence takes. */
  #fence({ fence, start, text, markers }: Line): number {
    const open = this.#open;
    if (!fence || (open && !(open.fence && fence.run.startsWith(open.fence)))) return 0;
    // Markdown does not nest fences of one length, but models that quote a file do.
    if (open) open.depth += fence.bare ? -1 : 1;
    else this.#enter(start, fence.run);
    if (open?.depth === 0) this.#leave(start + text.length, true);
    return markers[0] ? markers[0].start - start : text.length;
  }

  #prose(start: number, end: number): void {
    const prose = this.#text.slice(start, end);
    const open = this.#open;
    if (open?.fence) {
      if (prose.trim() === open.fence) this.#leave(end, true);
      else open.holdsText ||= /[^\s*]/.test(prose);
      return;
    }
    for (const { 0: found, index } of prose.matchAll(/`[^`]*`|<!--|-->/g)) {
      if (found === "<!--" && !this.#open) this.#enter(start + index, "");
      if (found === "-->") this.#leave(start + index + found.length, true);
    }
  }

  #block(block: Block): void {
    const open = this.#open;
    if (!open) return void this.blocks.push(block);
    open.quoted.push(block);
    if (open.holdsText) return;
    open.leading++;
    // The fence around a block may close before the end marker.
    const code = block.body.trim();
    if (open.fence && code.endsWith(open.fence) && !code.startsWith(open.fence)) this.#leave(block.end, true);
  }

  #enter(start: number, fence: string): void {
    this.#open = {
      start,
      end: start,
      fence,
      closed: false,
      quoted: [],
      depth: 1,
      holdsText: false,
      leading: 0,
    };
  }

  /** A fence that holds nothing but blocks only dresses them, and a comment that never ends is none. */
  #leave(end: number, closed: boolean): void {
    const open = this.#open;
    if (!open) return;
    this.#open = undefined;
    const isQuote = closed && (open.holdsText || !open.fence);
    for (const block of open.quoted.splice(0, isQuote ? 0 : open.leading)) this.blocks.push(block);
    if (closed || open.fence) this.enclosures.push({ ...open, end, closed });
  }
}

/** The blocks of a message and what encloses its other text, in order and in linear time. */
export function scanMessage(text: string): { blocks: Block[]; enclosures: Enclosure[] } {
  return new Scanner(text);
}

/** Markers inside a block belong to its body, and a block in a quoted file or a comment is none. */
export function findBlocks(text: string): Block[] {
  return mayHoldMarker(text) ? scanMessage(text).blocks : [];
}

/** For a result in a model's answer: it is put forward as real, and not just named in a sentence. */
export function isInventedResult({ kind, body, complete }: Block): boolean {
  const looksReal =
    /^\s*(?:Code Mode result|[{[])/.test(body) || (/^[ \r]*\n/.test(body) && /\n *$/.test(body));
  return kind === "toolResult" && (looksReal || (complete && !/^\s*[:：–—-]?\s*\p{Ll}+[ ,]|\n/u.test(body)));
}
