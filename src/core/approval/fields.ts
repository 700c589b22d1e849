import { isRecord } from "../lib/own.ts";

/** One key of a call's arguments, or two that hold old and new text. */
export type ArgumentField =
  | { kind: "value"; key: string; value: unknown }
  | { kind: "change"; key: string; newKey: string; before: string; after: string };

/** The word in a key that marks old text, and those that may stand in its place for the new. */
const NEW_FOR_OLD = new Map([
  ["old", ["new"]],
  ["original", ["new", "modified", "updated", "replacement", "revised"]],
  ["previous", ["new", "next"]],
  ["existing", ["new", "replacement"]],
  ["search", ["replace", "replacement", "replace with"]],
  ["find", ["replace", "replacement", "replace with"]],
  ["target", ["replacement"]],
  ["needle", ["repl", "replacement"]],
  ["before", ["after"]],
  ["from", ["to"]],
]);
/** These also name dates, cursors and addresses. */
const ONLY_FOR_PROSE = new Set(["before", "from"]);
const LONGEST_PAIRED_KEY = 60;

/** `oldText`, `old_text` and `OLD-TEXT` all give "old text". */
export function wordsOfKey(key: string): string {
  return key
    .replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .replace(/[_-]+/g, " ")
    .trim()
    .toLowerCase();
}

function newNamesFor(key: string, text: string): string[] {
  const words = wordsOfKey(key).split(" ");
  return words.flatMap((word, index) => {
    if (ONLY_FOR_PROSE.has(word) && !(word === "from" ? /\n/ : /[^\d\s]\s/).test(text)) return [];
    return (NEW_FOR_OLD.get(word) ?? []).map((other) => words.with(index, other).join(" "));
  });
}

/** One level of an object or array. Each key is in exactly one field. */
export function fieldsOf(container: Record<string, unknown> | unknown[]): ArgumentField[] {
  const entries = Object.entries(container);
  if (!isRecord(container)) return entries.map(([key, value]) => ({ kind: "value", key, value }));

  const texts = entries.filter(
    (entry): entry is [string, string] =>
      typeof entry[1] === "string" && entry[0].length <= LONGEST_PAIRED_KEY,
  );
  const byWords = new Map(texts.map((entry) => [wordsOfKey(entry[0]), entry]));
  const changes = new Map<string, ArgumentField>();
  const newKeys = new Set<string>();
  for (const [key, before] of texts) {
    const match = newNamesFor(key, before)
      .map((name) => byWords.get(name))
      .find((entry) => entry && !newKeys.has(entry[0]) && !changes.has(entry[0]));
    if (!match || newKeys.has(key)) continue;
    newKeys.add(match[0]);
    changes.set(key, { kind: "change", key, newKey: match[0], before, after: match[1] });
  }
  return entries
    .filter(([key]) => !newKeys.has(key))
    .map(([key, value]) => changes.get(key) ?? { kind: "value", key, value });
}
