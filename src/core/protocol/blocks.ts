import { type BlockKind, findMarkers, type Marker, mayHoldMarker } from "./markers.ts";

export interface Block {
  kind: BlockKind;
  /** The span in the text, markers and their emphasis included. */
  start: number;
  end: number;
  body: string;
  /** False when the end marker is missing; the block then reaches to the end of the text. */
  complete: boolean;
}

interface PlacedMarker extends Marker {
  opensLine: boolean;
  closesLine: boolean;
  /** In a quotation or in inline code, where a marker is talked about and not used. */
  quoted: boolean;
}

interface Line {
  start: number;
  blank: boolean;
  /** The run of backticks or tildes that starts the line, if it is a fence. */
  fence: string | null;
  /** A fence with no language after it, which alone can close one. */
  bareFence: boolean;
  markers: PlacedMarker[];
}

const FENCE = /^\s*(`{3,}|~{3,})([\w+-]*)/;
const QUOTATION = /^\s*(?:(?:[-*+]|\d+[.)])\s+)?>/;
const LEAD = /^[\s*_#-]*(?:\d+[.)]\s+)?(?:(?:`{3,}|~{3,})[a-z]*)?[\s*_]*/;
const TRAIL_CHARACTER = /[\s*_]/;

function readLine(text: string, start: number): Line {
  const fence = FENCE.exec(text);
  const line = { start, blank: text.trim() === "", fence: fence?.[1] ?? null, bareFence: fence?.[2] === "" };
  if (!mayHoldMarker(text)) return { ...line, markers: [] };

  const lead = LEAD.exec(text)?.[0].length ?? 0;
  let trail = text.length;
  while (trail > 0 && TRAIL_CHARACTER.test(text.charAt(trail - 1))) trail--;
  const inQuotation = QUOTATION.test(text);
  let inCode = false;
  let scanned = lead;

  const markers = findMarkers(text).map((marker) => {
    for (const _ of text.slice(scanned, marker.start).matchAll(/`+/g)) inCode = !inCode;
    scanned = marker.end;
    const bold = text.endsWith("**", marker.start) && text.startsWith("**", marker.end) ? 2 : 0;
    return {
      ...marker,
      start: start + marker.start - bold,
      end: start + marker.end + bold,
      opensLine: marker.start <= lead,
      closesLine: marker.end >= trail || text.startsWith("```", marker.end),
      quoted: inQuotation || inCode,
    };
  });
  return { ...line, markers };
}

function readLines(text: string): Line[] {
  let start = 0;
  return text.split("\n").map((lineText) => {
    const line = readLine(lineText, start);
    start += lineText.length + 1;
    return line;
  });
}

function opens(marker: PlacedMarker): boolean {
  return marker.edge === "begin" && !marker.quoted && (marker.opensLine || marker.closesLine);
}

function closes(marker: PlacedMarker, begin: Marker): boolean {
  if (marker.edge !== "end" || marker.kind !== begin.kind || marker.start < begin.end) return false;
  // Code may hold the end marker in a string. What we write into the other kinds never does.
  return begin.kind !== "codeMode" || marker.opensLine || marker.closesLine;
}

/** The line that closes the fence with which a block's code starts, or null if there is no such pair. */
function closingFence(lines: Line[], beginLine: number): number | "never" | null {
  let index = beginLine + 1;
  while (lines[index]?.blank) index++;
  const opening = lines[index]?.fence;
  if (!opening) return null;
  for (index++; index < lines.length; index++) {
    if (lines[index]?.fence?.startsWith(opening)) return lines[index]?.bareFence ? index : null;
  }
  return "never";
}

/** The blocks of a message, in order and in linear time. Markers inside a block belong to its body. */
export function findBlocks(text: string): Block[] {
  if (!mayHoldMarker(text)) return [];
  const lines = readLines(text);
  const blocks: Block[] = [];
  let open: PlacedMarker | undefined;
  let fencedUntil = 0;
  let fencesClose = true;

  for (const [index, line] of lines.entries()) {
    if (index < fencedUntil) continue;
    for (const marker of line.markers) {
      if (open && closes(marker, open)) {
        const body = text.slice(open.end, marker.start);
        blocks.push({ kind: open.kind, start: open.start, end: marker.end, body, complete: true });
        open = undefined;
      } else if (!open && opens(marker)) {
        open = marker;
      }
    }
    if (open?.kind === "codeMode" && open.start >= line.start && fencesClose) {
      const closing = closingFence(lines, index);
      // Looking only once for a fence that never closes keeps the time linear.
      if (closing === "never") fencesClose = false;
      else fencedUntil = closing ?? 0;
    }
  }
  if (open) {
    blocks.push({
      kind: open.kind,
      start: open.start,
      end: text.length,
      body: text.slice(open.end),
      complete: false,
    });
  }
  return blocks;
}
