import { sendable } from "../lib/sendable.ts";
import { shareOut } from "../lib/share-out.ts";
import { defuse, wrapBlock } from "../protocol/write.ts";
import { describeFile } from "./binary.ts";
import { cut } from "./cut.ts";
import { uniqueName } from "./file-names.ts";
import type { Attachment, BlockOutcome, Fetched } from "./types.ts";

export interface KeptResult {
  id: string;
  text: string;
}

interface ResultInput {
  outcomes: BlockOutcome[];
  /** How many blocks did not run because an earlier one failed. */
  skipped: number;
  /** What the model should know about its answer as a whole. */
  notes?: string[];
  /** For the whole message, markers included. */
  maxCharacters: number;
  newId(): string;
}

/** A text that may be cut, after a heading that is not. */
interface Piece {
  heading: string;
  text: string;
  most?: number;
}

/** With less room than this for each piece, notices would crowd out the results, so all are cut as one text. */
const MIN_SHARE = 400;
/** The block may have meant to filter what it fetched, so only this much of it comes unasked. */
const FETCHED_CHARACTERS = 20_000;
const FETCHED_PIECES = 8;
const FETCHED_HEADING = "Fetched before the error, so you need not fetch it again:";
/** Delivery adds a line on what became of the files. */
const ROOM_PER_FILE = 150;

/** The texts of the blocks, and the files that they name. A name that two blocks use is changed in the later one. */
function withFiles(outcomes: BlockOutcome[]): { texts: string[]; files: Attachment[] } {
  const files: Attachment[] = [];
  const names = new Set<string>();
  const texts = outcomes.map(({ text, media }) => {
    const renamed = new Map<string, string>();
    for (const { fate, ...own } of media) {
      if (fate !== "returned") continue;
      const known = files.find(({ data }) => data === own.data);
      const file = known ?? { ...own, name: uniqueName(own.name, names) };
      if (!known) files.push(file);
      renamed.set(describeFile(own), describeFile(file));
    }
    return renamed.size === 0
      ? text
      : text.replace(/\[file [^\]\n]{1,300}\]/g, (one) => renamed.get(one) ?? one);
  });
  return { texts, files };
}

function fetchedPieces(fetched: Fetched[]): Piece[] {
  const each = fetched.map(({ label, text }) => ({ heading: `${label} gave:\n`, text }));
  const joined = (): Piece => ({
    heading: "",
    text: each.map(({ heading, text }) => heading + text).join("\n\n"),
  });
  const pieces = each.length > FETCHED_PIECES ? [joined()] : each;
  const shares = shareOut(
    pieces.map(({ text }) => text.length),
    FETCHED_CHARACTERS,
  );
  return pieces.map(({ heading, text }, index) => ({
    heading: index === 0 ? `${FETCHED_HEADING}\n${heading}` : heading,
    text,
    most: (shares[index] ?? 0) < text.length ? shares[index] : undefined,
  }));
}

function piecesOf({ outcomes, skipped, notes = [] }: ResultInput, texts: string[]): Piece[] {
  const total = outcomes.length + skipped;
  const blocks = outcomes.flatMap(({ status, fetched = [] }, index) => [
    { heading: total > 1 ? `Block ${index + 1} of ${total}: ${status}\n` : "", text: texts[index] ?? "" },
    ...fetchedPieces(fetched),
  ]);
  const closing = notes.map((note) => `Note: ${note}`);
  if (skipped > 0)
    closing.unshift(`${skipped === 1 ? "The last block" : `The last ${skipped} blocks`} did not run.`);
  return [...blocks, ...closing.map((heading) => ({ heading, text: "" }))].map((piece) => ({
    ...piece,
    heading: sendable(piece.heading),
    text: sendable(piece.text),
  }));
}

/** One message for all blocks of an answer, the whole text of each result that had to be cut, and the files. */
export function writeResultMessage(input: ResultInput): {
  message: string;
  kept: KeptResult[];
  files: Attachment[];
} {
  const { outcomes, skipped, maxCharacters, newId } = input;
  const { texts, files } = withFiles(outcomes);
  const pieces = piecesOf(input, texts);
  const isOk = skipped === 0 && outcomes.every(({ status }) => status === "ok");
  const frame = (body: string): string =>
    wrapBlock("toolResult", `Code Mode result: ${isOk ? "ok" : "error"}\n${body}`);
  const forFiles = files.length > 0 ? Math.min(ROOM_PER_FILE * (files.length + 1), maxCharacters / 2) : 0;
  const roomBeside = (fixed: string): number => Math.floor(maxCharacters - forFiles - frame(fixed).length);

  const kept: KeptResult[] = [];
  const fit = (text: string, room: number): string => {
    const safe = defuse(text);
    if (safe.length <= room) return safe;
    const id = newId();
    kept.push({ id, text });
    return cut(text, id, room, maxCharacters);
  };

  const room = roomBeside(defuse(pieces.map(({ heading }) => heading).join("\n\n")));
  const needs = pieces.map(({ text, most }) => (text ? Math.max(most ?? defuse(text).length, MIN_SHARE) : 0));
  const shares = shareOut(needs, room);
  const body =
    room < needs.filter(Boolean).length * MIN_SHARE
      ? fit(pieces.map(({ heading, text }) => heading + text).join("\n\n"), roomBeside(""))
      : pieces
          .map(({ heading, text }, index) => defuse(heading) + fit(text, shares[index] ?? 0))
          .join("\n\n");
  return { message: frame(body), kept, files };
}
