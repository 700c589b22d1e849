// The site's sign that an answer is whole, and what ties an answer on a channel to its message.
import type { AnswerPlace, FieldValues } from "../../contract.ts";
import { keyOf, namesKind, type Row } from "../../guest/rows.ts";
import { isLabel, namesId, unlessEmpty } from "./fields.ts";
import type { Guess } from "./guesses.ts";

const ENDED = /done|finish|stop|complete|final|success|(?:^|[^a-z])end(?:ed)?(?:$|[^a-z])/i;
const GOING = /stream|partial|progress|more|typing|pending|generating|loading/i;
const CONVERSATION = /chat|conversation|thread|session|room|request|reply|parent|correlation|invocation/i;

function spaced(name: unknown): string {
  return String(name).replace(/([a-z])([A-Z])/g, "$1 $2");
}

/** A reason is best, since it also tells a whole answer from one that was stopped. */
function strength(path: string, value: unknown): number {
  const key = spaced(keyOf(path));
  if (typeof value === "boolean")
    return (value ? ENDED.test(key) || /last/i.test(key) : GOING.test(key)) ? 2 : 0;
  if (!isLabel(value) || namesId(path)) return 0;
  if (/reason/i.test(key) && ENDED.test(key)) return 4;
  if (ENDED.test(spaced(value))) return /status|state/i.test(key) ? 3 : 2;
  return namesKind(path) ? 1 : 0;
}

/** A value that comes with or after the last piece, and with none before it. */
export function endMarkOf({ source, place, pieces }: Guess): FieldValues | undefined {
  const { records, isOwn } = source;
  const holding = (piece: Row | undefined): number =>
    records.findIndex((rows) => piece && rows.includes(piece));
  const [first, last] = [holding(pieces[0]), holding(pieces.at(-1))];
  const during = records.slice(first, last).flat();
  const [lastRecord = [], ...later] = records.slice(last);
  const closing = [
    ...lastRecord.slice(lastRecord.findLastIndex((row) => pieces.includes(row))),
    ...later.flat(),
  ];
  const marks = closing
    .flatMap((row) =>
      Object.entries(row.all).map(([path, value]) => ({ path, value, row, strength: strength(path, value) })),
    )
    .filter(({ path, value }) => path !== place.path && !during.some(({ all }) => all[path] === value))
    // A kind that merely came last may be a heartbeat, or come only in a first turn, like a title.
    .filter(({ strength, row, value }) =>
      strength === 1
        ? !isOwn &&
          pieces.length > 1 &&
          later[0]?.includes(row) &&
          !/ping|pong|beat|title|typing/i.test(String(value))
        : strength > 1 &&
          !(
            lastRecord.includes(row) &&
            pieces.length === 1 &&
            strength === 2 &&
            typeof value === "string" &&
            later.length > 0
          ),
    );
  const best = marks.sort((a, b) => a.strength - b.strength).at(-1);
  return place.end ?? (best && { [best.path]: best.value });
}

function constantIds(pieces: Row[]): [path: string, value: unknown][] {
  return Object.entries(pieces[0]?.all ?? {}).filter(
    ([path, value]) => namesId(path) && pieces.every(({ all }) => all[path] === value),
  );
}

/** An account's channel may also carry the answers of its other windows. */
export function tiesOf({ source, pieces }: Guess): AnswerPlace["sameAsRequest"] {
  const sent = Object.entries(source.send.values).filter(([path]) => namesId(path));
  const ties = constantIds(pieces).flatMap(([path, value]) => {
    const twin = sent.find(
      ([other, same]) => same === value && (CONVERSATION.test(path + other) || String(value).length >= 8),
    );
    return twin ? [[path, twin[0]]] : [];
  });
  return unlessEmpty(Object.fromEntries(ties));
}

/** Only an id that differs from the echo's is known to be the message's own. */
export function answerIdOf({ source, place, pieces }: Guess): string | undefined {
  const echo =
    place.afterEcho && source.records.flat().find((row) => row.own[place.path] && !pieces.includes(row));
  if (!echo) return undefined;
  const beside = `${place.path.slice(0, place.path.lastIndexOf("/"))}/id`;
  return constantIds(pieces).find(
    ([path, value]) => path === beside && path in echo.all && echo.all[path] !== value,
  )?.[0];
}
