// A record as rows of plain values by path, so that one way to name and test a field serves every format.
import { isRecord } from "../../lib/own.ts";
import type { FieldValues } from "../contract.ts";
import type { StreamRecord } from "./records.ts";
import { parseJson } from "./streams.ts";

export type Values = Record<string, string | number | boolean>;

/** The record itself, or one item of a list in it. */
export interface Row {
  own: Values;
  /** With the values of the rows that it lies in. */
  all: Values;
}

const DEEPEST = 24;

/** Items of one kind make a list. Any other array has a meaning for each position. */
function isList(value: unknown[]): boolean {
  return value.every(isRecord) || value.every(Array.isArray);
}

function rowsAt(root: unknown, rootPath: string, outer: Values, rootDepth: number): Row[] {
  const own: Values = {};
  const lists: [items: unknown[], path: string, depth: number][] = [];

  function visit(value: unknown, path: string, depth: number): void {
    if (value === null || value === undefined || depth > DEEPEST) return;
    if (Array.isArray(value) && isList(value)) lists.push([value, `${path}/*`, depth + 1]);
    else if (typeof value === "object") {
      for (const [key, inner] of Object.entries(value))
        visit(inner, `${path && `${path}/`}${key.replaceAll("/", "~1")}`, depth + 1);
    } else {
      own[path] = value as Values[string];
      const inner = typeof value === "string" && /^\s*[[{"]/.test(value) ? parseJson(value) : null;
      visit(inner, typeof inner === "string" ? `${path}/string` : path, depth + 1);
    }
  }

  visit(root, rootPath, rootDepth);
  const all = { ...outer, ...own };
  const inner = lists.flatMap(([items, path, depth]) =>
    items.flatMap((item) => rowsAt(item, path, all, depth)),
  );
  return [{ own, all }, ...inner];
}

/** In the order of the text. JSON inside a string is opened too. */
export function rowsOf(record: StreamRecord): Row[] {
  return rowsAt(record, "", {}, 0);
}

export function textAt({ own }: Row, path: string): string | undefined {
  const value = own[path];
  return typeof value === "string" && value !== "" ? value : undefined;
}

export function hasAll({ all }: Row, values: FieldValues = {}): boolean {
  return Object.entries(values).every(([path, value]) => (all[path] ?? null) === value);
}

export function hasAny({ all }: Row, values: FieldValues = {}): boolean {
  return Object.entries(values).some(([path, value]) => (all[path] ?? null) === value);
}

export function keyOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** The field says what kind of thing its row is, or who it is from. */
export function namesKind(path: string): boolean {
  return /^(?:0|event|.*(?:type|kind|role|tag|usage)|phase|channel|stage|variant|sender|author|from|speaker|object|target|method|action)$/i.test(
    keyOf(path),
  );
}

export const REASONING = /think|thought|reasoning|analysis/i;

/** Known by its name, since the turn that a site was learned from may have had no reasoning. */
export function isReasoning({ all }: Row): boolean {
  return Object.entries(all).some(([path, value]) =>
    value === true
      ? /^(?:is_?)?(?:thinking|thought|reasoning)$/i.test(keyOf(path))
      : typeof value === "string" &&
        /^[\w.:-]{5,40}$/.test(value) &&
        REASONING.test(value) &&
        namesKind(path),
  );
}
