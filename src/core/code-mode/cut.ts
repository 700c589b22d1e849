import { wholeCharacterIndex } from "../lib/clip.ts";
import { defuse } from "../protocol/write.ts";

/** Most of the room goes to the start. The end gets some, since logs, totals and notes stand there. */
const TAIL_SHARE = 0.2;
const MAX_TAIL = 4000;
/** A part must leave room for the markers, and for the notice of the part after it. */
const PART_MARGIN = 500;
const MIN_PART = 100;
const PART_CODE = /results\.get\("(\w+)"\)\)\.slice\(0, ?(\d+)\)\.slice\((\d+), ?(\d+)\)/;

/** A part that is not the last also says where the gap ends, so that its result can name the next one. */
function partCode(text: string, id: string, from: number, to: number, size: number): string {
  const slice =
    to - from <= size
      ? `${from}, ${to}`
      : `0, ${to}).slice(${from}, ${wholeCharacterIndex(text, from + size)}`;
  return `return (await results.get("${id}")).slice(${slice})`;
}

function excerpt(text: string, id: string, characters: number, limit: number): string {
  const tail = Math.min(Math.floor(characters * TAIL_SHARE), MAX_TAIL);
  const from = wholeCharacterIndex(text, Math.min(characters - tail, text.length));
  const to = Math.max(from, wholeCharacterIndex(text, text.length - tail));
  const code = partCode(text, id, from, to, Math.max(MIN_PART, limit - PART_MARGIN));
  const notice = `[Cut: characters ${from} to ${to} of ${text.length} are left out, as a result may have ${limit}. Next part: ${code}]`;
  return defuse([text.slice(0, from), notice, text.slice(to)].filter(Boolean).join("\n"));
}

/** The start and end of `text`, defused, around a notice. Given too little room, it is the notice alone. */
export function cut(text: string, id: string, room: number, limit: number): string {
  for (let characters = Math.max(0, room); ; ) {
    const candidate = excerpt(text, id, characters, limit);
    if (candidate.length <= room || characters === 0) return candidate;
    characters = Math.max(0, characters - (candidate.length - room));
  }
}

/** For a block that runs a notice's code: the notice of the part after it. */
export function nextPartNotice(
  code: string,
  kept: { id: string; text: string } | undefined,
): string | undefined {
  const [, id, ...numbers] = PART_CODE.exec(code) ?? [];
  const [to = 0, start = 0, from = 0] = numbers.map(Number);
  if (!kept || kept.id !== id || from >= to || from <= start) return undefined;
  return `[Cut: characters ${from} to ${to} are still left out. Next part: ${partCode(kept.text, id, from, to, from - start)}]`;
}
