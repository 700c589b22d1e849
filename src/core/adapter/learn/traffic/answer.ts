// Chooses the guess whose text the page drew as the answer.
import { lettersOf } from "../../../lib/letters.ts";
import { isReasoning } from "../../guest/rows.ts";
import { type DrawnTurn, encloses, looksOf, overlap, type Passage, passageOf } from "../page/passages.ts";
import { namesText } from "./fields.ts";
import { type Guess, guessesFor } from "./guesses.ts";
import type { Source } from "./sources.ts";

const TELLING_LETTERS = 4;

export interface FoundAnswer extends Guess {
  passage: Passage;
  likeness: number;
}

/** The page drew a piece that came in some other field, as where the first piece has a place of its own. */
function lacksPiece({ source, text, passage }: FoundAnswer): boolean {
  const letters = lettersOf(text);
  return source.records.flat().some((row) =>
    Object.values(row.own).some((value) => {
      const piece = typeof value === "string" ? lettersOf(value) : "";
      const isDrawn = piece.length >= TELLING_LETTERS && passage.wording.letters.includes(piece);
      return isDrawn && !letters.includes(piece) && !isReasoning(row) && /\s|[^ -~]/.test(String(value));
    }),
  );
}

function kindsIn({ place }: Guess): number {
  return Object.keys(place.where ?? {}).length;
}

/** The best guess for each passage. */
function matchesOf(guesses: Guess[], turn: DrawnTurn): FoundAnswer[] {
  const drawn = new Map(
    [...new Set(guesses.map(({ text }) => text))].map((text) => [text, passageOf(turn, text)]),
  );
  const matches = guesses
    .flatMap((guess) => {
      const found = drawn.get(guess.text);
      return found ? [{ ...guess, ...found }] : [];
    })
    .sort((a, b) => b.likeness - a.likeness || a.doubt - b.doubt);
  const best = matches.filter(
    (match, index) => matches.findIndex(({ passage }) => passage === match.passage) === index,
  );
  // A rule that names its kind of record is safer than one that happens to give the same text.
  return best.map((match) => {
    const { source, place, text } = match;
    const isNarrower = (other: FoundAnswer): boolean =>
      other.source === source &&
      other.place.path === place.path &&
      other.text === text &&
      other.doubt <= match.doubt + 1 &&
      kindsIn(other) > kindsIn(match) &&
      place.join === "append";
    return matches.find(isNarrower) ?? match;
  });
}

export function findAnswer(sources: Source[], turn: DrawnTurn, message: string): FoundAnswer | null {
  const guesses = sources.flatMap((source) => guessesFor(source, message));
  const matches = matchesOf(guesses, turn).filter((match) => !lacksPiece(match));
  const within = (outer: FoundAnswer): FoundAnswer[] =>
    matches.filter(
      (inner) =>
        inner !== outer &&
        (encloses(outer.passage.element, inner.passage.element) ||
          outer.passage.wording.letters.includes(inner.passage.wording.letters)) &&
        inner.passage.wording.size < outer.passage.wording.size,
    );
  // Reasoning that has no telling name, and the answer, in one field and one wrapper.
  const isMixed = (outer: FoundAnswer): boolean =>
    within(outer).some(({ passage: one }, _, all) =>
      all.some(
        ({ passage: other }) =>
          !overlap(one.element, other.element) && looksOf(one.element) !== looksOf(other.element),
      ),
    );
  const pure = matches.filter(
    (match) => !isMixed(match) && !within(match).some(({ likeness }) => likeness > match.likeness + 0.02),
  );
  const whole = pure.filter((match) => !pure.some((outer) => within(outer).includes(match)));
  const rank = ({ pieces, place }: FoundAnswer): number => Number(pieces.length > 1 || namesText(place.path));
  return whole.sort((a, b) => rank(a) - rank(b) || a.passage.order - b.passage.order).at(-1) ?? null;
}
