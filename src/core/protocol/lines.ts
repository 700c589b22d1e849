import { findMarkers, type Marker, mayHoldMarker } from "./markers.ts";

export interface PlacedMarker extends Marker {
  opensLine: boolean;
  closesLine: boolean;
  /** In a quotation or in inline code, where a marker is talked about and not used. */
  quoted: boolean;
  /** On the line that starts an item of a list. */
  listed: boolean;
}

export interface Fence {
  indent: string;
  /** The backticks or tildes. */
  run: string;
  /** With no language after it, as a fence that closes must be. */
  bare: boolean;
}

export interface Line {
  start: number;
  /** Without the line feed. */
  text: string;
  blank: boolean;
  fence: Fence | null;
  markers: PlacedMarker[];
  /** The name of the text section that this line starts. */
  section: string | null;
}

const FENCE = /^([ \t]*)(`{3,}(?!`)|~{3,}(?!~))(.*)/;
const QUOTATION = /^\s*(?:(?:[-*+]|\d+[.)])\s+)?>/;
const LIST_ITEM = /^\s*(?:[-*+]|\d+[.)])\s/;
const LEAD = /^[\s*_#-]*(?:\d+[.)]\s+)?(?:(?:`{3,}|~{3,})[a-z]*)?[\s*_]*/;
const TRAIL_CHARACTER = /[\s*_]/;
const SECTION =
  /^[\s*#`]*\\?[[【［<]CHAT\\?_PLUS\\?_TEXT(?:\\?_BEGIN)?[ :：]([^\]】］>]{1,100})[\]】］>][\s*`]*$/;
/** No section needs an end marker, but a model may add one by analogy. */
const SECTION_END = /^\s*\[(?:\/CHAT_PLUS_TEXT|CHAT_PLUS_TEXT_END)[^\]]*\]\s*$/;

function placeMarkers(text: string, start: number): PlacedMarker[] {
  const lead = LEAD.exec(text)?.[0].length ?? 0;
  let trail = text.length;
  while (trail > 0 && TRAIL_CHARACTER.test(text.charAt(trail - 1))) trail--;
  const [inQuotation, listed] = [QUOTATION.test(text), LIST_ITEM.test(text)];
  let inCode = false;
  let scanned = lead;

  return findMarkers(text).map((marker) => {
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
      listed,
    };
  });
}

function readLine(text: string, start: number): Line {
  const ours = mayHoldMarker(text);
  const markers = ours ? placeMarkers(text, start) : [];
  const [, indent = "", run, after = ""] = FENCE.exec(text) ?? [];
  // Backticks that close on their own line are inline code.
  const isFence = run !== undefined && (markers.length > 0 || !after.includes("```"));
  const name = ours ? SECTION.exec(text)?.[1] : undefined;
  return {
    start,
    text,
    blank: text.trim() === "" || (ours && SECTION_END.test(text)),
    fence: isFence ? { indent, run, bare: after.trim() === "" || markers[0]?.opensLine === true } : null,
    markers,
    section: name?.replace(/name=|[\\"']/g, "").trim() || null,
  };
}

export function readLines(text: string): Line[] {
  let start = 0;
  return text.split("\n").map((lineText) => {
    const line = readLine(lineText, start);
    start += lineText.length + 1;
    return line;
  });
}

/** The index of the first line from `index` on that is not blank. */
export function skipBlank(lines: Line[], index: number): number {
  let next = index;
  while (lines[next]?.blank) next++;
  return next;
}

/** The edge of the code marker that has this line to itself, or starts it if it is an end. */
export function codeEdge(line: Line | undefined): Marker["edge"] | undefined {
  const marker = line?.markers[0];
  const stands = marker?.kind === "codeMode" && marker.opensLine && !marker.quoted;
  return stands && (marker.closesLine || marker.edge === "end") ? marker.edge : undefined;
}

/** Longer than any run of backticks in the text. */
export function fenceFor(text: string): string {
  let fence = "```";
  for (const [run] of text.matchAll(/`{3,}/g)) if (run.length >= fence.length) fence = `${run}\``;
  return fence;
}
