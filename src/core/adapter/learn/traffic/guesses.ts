// Every way to make a text of a source's fields. The page then tells which one is the answer.
import type { AnswerPlace } from "../../contract.ts";
import {
  type AwaitedAnswer,
  awaitAnswer,
  follow,
  isAnswerRow,
  isEcho,
  wholeText,
} from "../../guest/answer-place.ts";
import { keyOf, namesKind, type Row, textAt } from "../../guest/rows.ts";
import { isLabel, namesId, sharedKinds, textPaths, unlessEmpty } from "./fields.ts";
import type { Source } from "./sources.ts";

const MOST_VALUES = 8;
/** The page may draw these too, beside the answer. */
const NO_ANSWER =
  /time|date|created|name$|model|title|label|status|suggest|follow_?up|quick|option|button|think|thought|reasoning|tts/i;

export interface Guess {
  source: Source;
  place: AnswerPlace;
  /** The rows that the text is made of. */
  pieces: Row[];
  text: string;
  /** Higher for a rule that is less likely to hold in another turn. */
  doubt: number;
}

type Filter = Pick<AnswerPlace, "where" | "unless"> & { doubt: number };

/** Ways to take only some of the rows, each by one field in which they differ. */
function filtersFor(rows: Row[], textPath: string): Filter[] {
  const paths = new Set(rows.flatMap(({ all }) => Object.keys(all)));
  const filters = [...paths].flatMap((path): Filter[] => {
    const values = [...new Set(rows.map(({ all }) => all[path] ?? null))];
    if (values.length < 2 || textPath.startsWith(`${path}/`) || path === textPath) return [];
    const isSender = /(?:from|sender|author|user)\/\w+$/.test(path);
    const isNamed = (value: unknown): boolean =>
      isLabel(value) ? isSender || !namesId(path) : typeof value === "number" && namesKind(path);
    const tests = values.filter(
      (value) => value === null || (values.length <= MOST_VALUES && isNamed(value)),
    );
    return tests.flatMap((value) => {
      const doubt = value === null ? 2 : namesKind(path) ? 1 : 3;
      return [
        { where: { [path]: value }, doubt },
        { unless: { [path]: value }, doubt: doubt + 0.5 },
      ];
    });
  });
  return [{ doubt: 0 }, ...filters];
}

/** In a stream of patches a piece's meaning depends on those before it, which no one rule can follow. */
function arePatches(rows: Row[]): boolean {
  const targets = rows.map(({ all }) =>
    Object.entries(all).find(
      ([path, value]) => /^(?:p|path|pointer)$/.test(keyOf(path)) && /\w\/\w/.test(String(value)),
    ),
  );
  return targets.some(Boolean);
}

function joinsFor(
  { format, records, exchanges }: Source,
  path: string,
  texts: string[],
): AnswerPlace["join"][] {
  const isStream =
    format !== "json" || /delta|token|chunk/i.test(path) || (records.length > 1 && exchanges.length === 1);
  if (texts.length === 1) return [isStream ? "append" : path.includes("*") ? "paragraphs" : "replace"];
  const areMessages =
    format === "json" &&
    texts.every((text) => /^\S.*[.!?。！？]$/s.test(text)) &&
    !/delta|token|chunk/i.test(path);
  const grows = texts.every((text, index) => text.length >= (texts[index - 1]?.length ?? 0) / 2);
  return [areMessages ? "paragraphs" : "append", ...(grows ? (["replace"] as const) : [])];
}

export function answerBy(source: Source, place: AnswerPlace, message: string): AwaitedAnswer {
  const answer = awaitAnswer(message, source.send.values);
  for (const rows of source.records) follow(answer, rows, place);
  return answer;
}

export function guessesFor(source: Source, message: string): Guess[] {
  const all = source.records.flat();
  const sent = awaitAnswer(message, {});
  const paths = textPaths(all).filter(
    (path) => !namesId(path) && !namesKind(path.replace(/\/0$/, "")) && !NO_ANSWER.test(path),
  );
  return paths.flatMap((path) => {
    const rows = all.filter((row) => textAt(row, path));
    if (arePatches(rows)) return [];
    const lastEcho = rows.findLastIndex((row) => isEcho(sent, textAt(row, path) ?? ""));
    const after = rows.slice(lastEcho + 1).filter((row) => row.own[path] !== "[DONE]");
    const end = after.length < rows.length - lastEcho - 1 ? { [path]: "[DONE]" } : undefined;
    return filtersFor(after, path).flatMap(({ doubt, where, unless }) => {
      const base = { format: source.format, path, join: "append", where, unless } as const;
      const pieces = after.filter((row) => isAnswerRow(row, base));
      const texts = pieces.map((row) => textAt(row, path) ?? "");
      if (pieces.length === 0) return [];
      return joinsFor(source, path, texts).map((join) => {
        const place: AnswerPlace = {
          ...base,
          where: unlessEmpty({ ...sharedKinds(pieces, path), ...where }),
          join,
          end,
          afterEcho: lastEcho >= 0 || undefined,
        };
        const text = wholeText(answerBy(source, place, message));
        return {
          source,
          place,
          pieces,
          text,
          doubt: doubt + Number(!source.isOwn) * 4 + Number(pieces.length === 1) / 4,
        };
      });
    });
  });
}
