// Which fields of a row can be relied on in another turn.
import type { FieldValues } from "../../contract.ts";
import { keyOf, namesKind, type Row } from "../../guest/rows.ts";

export function namesId(path: string): boolean {
  return /(?:^|[_-])(?:id|uuid)$/i.test(keyOf(path)) || /[a-z]I[dD]$/.test(keyOf(path));
}

export function namesText(path: string): boolean {
  return /text|content|message|answer|delta|token|chunk|response|reply|output|markdown|prompt|query|question|input|msg|body/i.test(
    keyOf(path),
  );
}

/** A value from a short list of names, as opposed to an id, a time or prose. */
export function isLabel(value: unknown): boolean {
  if (typeof value !== "string") return typeof value === "boolean";
  return (
    /^[a-z[][\w.:/\]-]*(?: \w+){0,2}$|^\w{1,2}:$/i.test(value) &&
    value.length <= 48 &&
    !/\d.*\d.*\d|^x{4}/.test(value)
  );
}

/** Only the head of a whole record names it, as in socket.io. Deeper ones are models, languages and ids. */
function isPositional(path: string, value: unknown): boolean {
  return keyOf(path) === "0" && !(/^data(?:\/\*)?\/0$/.test(path) && !/[\d/]/.test(String(value)));
}

/** The kind that all these rows are of. A later turn may have other kinds with text in the same field. */
export function sharedKinds(rows: Row[], textPath: string): FieldValues {
  const shared = Object.entries(rows[0]?.all ?? {}).filter(
    ([path, value]) =>
      path !== textPath &&
      namesKind(path) &&
      isLabel(value) &&
      !isPositional(path, value) &&
      rows.every(({ all }) => all[path] === value),
  );
  return Object.fromEntries(shared);
}

export function textPaths(rows: Row[]): string[] {
  return [
    ...new Set(rows.flatMap(({ own }) => Object.keys(own).filter((path) => typeof own[path] === "string"))),
  ];
}

export function unlessEmpty<Value extends object>(value: Value): Value | undefined {
  return Object.keys(value).length > 0 ? value : undefined;
}
