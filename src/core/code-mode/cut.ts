import { wholeCharacterIndex } from "../lib/clip.ts";
import { defuse } from "../protocol/write.ts";

export interface Size {
  characters: number;
  lines: number;
}

/** Most of the room goes to the start. The end gets some, since logs, totals and notes stand there. */
const HEAD_SHARE = 0.8;

export function sizeOf(text: string): Size {
  let lines = 1;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) lines++;
  return { characters: text.length, lines };
}

export function fits(text: string, room: Size): boolean {
  return text.length <= room.characters && sizeOf(text).lines <= room.lines;
}

function excerpt(text: string, id: string, { characters, lines }: Size): string {
  const part = (total: number, share: number): number => Math.max(0, Math.floor(total * share));
  const head = text.slice(0, wholeCharacterIndex(text, part(characters, HEAD_SHARE)));
  const from = head.split("\n", part(lines, HEAD_SHARE)).join("\n").length;
  const tailLines = text.slice(Math.max(from, text.length - part(characters, 1 - HEAD_SHARE))).split("\n");
  const tail = tailLines.slice(Math.max(0, tailLines.length - part(lines, 1 - HEAD_SHARE))).join("\n");
  const to = wholeCharacterIndex(text, text.length - tail.length);
  const notice = `[Cut: characters ${from} to ${to} of ${text.length} are left out. In a later block, await results.get("${id}") gives the whole text to slice or search.]`;
  return defuse([text.slice(0, from), notice, text.slice(to)].filter(Boolean).join("\n"));
}

/** The start and end of `text`, defused, around a notice. Given too little room, it is the notice alone. */
export function cut(text: string, id: string, room: Size): string {
  const lines = room.lines - 1;
  for (let characters = room.characters; ; ) {
    const candidate = excerpt(text, id, { characters, lines });
    if (candidate.length <= room.characters || characters <= 0) return candidate;
    characters -= candidate.length - room.characters;
  }
}
