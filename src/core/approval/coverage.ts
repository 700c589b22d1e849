import { isRecord } from "../lib/own.ts";
import type { JsonObject } from "../mcp/types.ts";
import { commandKeysOf, commandText, hasNestedCommand } from "./command.ts";
import { wordsOfKey } from "./fields.ts";
import { plainPrefix } from "./prefix.ts";

/** What a grant for a call would cover, as its button and the panel's list say it. */
export type Coverage =
  { kind: "tool" | "arguments" } | { kind: "command" | "prefix"; command: string; folder?: string };

/** A grant covers the calls of its tool that have the same `key`. */
export interface Covered {
  coverage: Coverage;
  key: string;
}

/** These change neither what runs nor where. Any other argument, such as `cwd`, `env` or `stdin`, does. */
const BESIDE_THE_POINT = /^(?:timeout.*|description|explanation|reason|(?:is |run in )?background)$/;

function canonical(value: unknown): string {
  return JSON.stringify(value, (_, inner: unknown) =>
    isRecord(inner) ? Object.fromEntries(Object.entries(inner).sort(([a], [b]) => (a < b ? -1 : 1))) : inner,
  );
}

export function coverageOf(args: JsonObject, schema: JsonObject): Covered {
  const keys = commandKeysOf(args, schema);
  if (!keys) {
    return hasNestedCommand(args)
      ? { coverage: { kind: "arguments" }, key: canonical(args) }
      : { coverage: { kind: "tool" }, key: "" };
  }
  const command = commandText(args, keys);
  const prefix = plainPrefix(command);
  const open = prefix === undefined ? [] : [keys.command, keys.words];
  const fixed = Object.entries(args).filter(
    ([key]) => key === keys.command || !BESIDE_THE_POINT.test(wordsOfKey(key)),
  );
  const folder = keys.folder === undefined ? undefined : String(args[keys.folder]);
  return {
    coverage: { kind: prefix === undefined ? "command" : "prefix", command: prefix ?? command, folder },
    key: canonical([keys.command, prefix, Object.fromEntries(fixed.filter(([key]) => !open.includes(key)))]),
  };
}
