import { defuse, wrapBlock } from "../protocol/write.ts";
import { cut, fits, type Size, sizeOf } from "./cut.ts";
import { LIMITS } from "./limits.ts";
import type { BlockOutcome } from "./types.ts";

export interface KeptResult {
  id: string;
  text: string;
}

interface ResultInput {
  outcomes: BlockOutcome[];
  /** How many blocks did not run because an earlier one failed. */
  skipped: number;
  /** For the whole message, markers included. */
  maxCharacters: number;
  newId(): string;
}

/** With less room than this for each block, notices would crowd out the results, so all are cut as one text. */
const MIN_SHARE: Size = { characters: 400, lines: 10 };

/** Meets small needs in full, and splits the rest of `room` evenly among the others. */
function shareOut(needs: number[], room: number): number[] {
  let left = room;
  for (const [index, need] of needs.toSorted((a, b) => a - b).entries()) {
    const share = Math.floor(left / (needs.length - index));
    if (need > share) return needs.map((each) => Math.min(each, share));
    left -= need;
  }
  return needs;
}

/** One message for all blocks of an answer, and the whole text of each result that had to be cut. */
export function writeResultMessage({ outcomes, skipped, maxCharacters, newId }: ResultInput): {
  message: string;
  kept: KeptResult[];
} {
  const total = outcomes.length + skipped;
  const isOk = skipped === 0 && outcomes.every(({ status }) => status === "ok");
  const frame = (body: string): string =>
    wrapBlock("toolResult", `Code Mode result: ${isOk ? "ok" : "error"}\n${body}`);
  const join = (texts: string[]): string => {
    const sections = texts.map((text, index) =>
      total > 1 ? `Block ${index + 1} of ${total}: ${outcomes[index]?.status}\n${text}` : text,
    );
    if (skipped > 0)
      sections.push(`${skipped === 1 ? "The last block" : `The last ${skipped} blocks`} did not run.`);
    return sections.join("\n\n");
  };
  const roomBeside = (fixed: string): Size => ({
    characters: maxCharacters - frame(fixed).length,
    lines: LIMITS.messageLines - sizeOf(frame(fixed)).lines + 1,
  });

  const kept: KeptResult[] = [];
  const fit = (text: string, room: Size): string => {
    const safe = defuse(text);
    if (fits(safe, room)) return safe;
    const id = newId();
    kept.push({ id, text });
    return cut(text, id, room);
  };

  const texts = outcomes.map(({ text }) => text);
  const room = roomBeside(join(texts.map(() => "")));
  const sizes = texts.map((text) => sizeOf(defuse(text)));
  const allot = (unit: keyof Size): number[] =>
    shareOut(
      sizes.map((size) => Math.max(size[unit], MIN_SHARE[unit])),
      room[unit],
    );
  const [characters, lines] = [allot("characters"), allot("lines")];
  const isCramped = room.characters < total * MIN_SHARE.characters || room.lines < total * MIN_SHARE.lines;
  const body = isCramped
    ? fit(join(texts), roomBeside(""))
    : join(
        texts.map((text, index) =>
          fit(text, { characters: characters[index] ?? 0, lines: lines[index] ?? 0 }),
        ),
      );
  return { message: frame(body), kept };
}
