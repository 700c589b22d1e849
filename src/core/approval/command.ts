import { isRecord, own } from "../lib/own.ts";
import type { JsonObject } from "../mcp/types.ts";
import { wordsOfKey } from "./fields.ts";

/** Which of a call's arguments hold a command. */
export interface CommandKeys {
  command: string;
  /** Further words, given as a list. */
  words?: string;
  folder?: string;
}

const COMMAND =
  /^(?:(?:shell|bash|terminal|cli|exec|run|powershell|ssh) )?(?:commands?|cmds?|command ?line|cmd ?line|script|argv|program|executable)(?: (?:string|text|to run))?$/;
const SAID_TO_BE_COMMAND =
  /\b(?:shell|bash|terminal|powershell|cli) command\b|\bcommand(?: line)? to (?:run|execute)\b/i;
const WORDS = /^(?:command )?(?:args|arguments|argv)$/;
const FOLDER = /^(?:cwd|dir|directory|folder|work ?dir|working (?:dir|directory|folder)|exec dir)$/;

function isWords(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((word) => typeof word === "string");
}

function propertyOf(schema: JsonObject, key: string): JsonObject {
  const property = isRecord(schema.properties) ? own(schema.properties, key) : undefined;
  return isRecord(property) ? property : {};
}

function holdsCommand(key: string, value: unknown, property: JsonObject): boolean {
  // An editor's `command: "view" | "create"` chooses among the tool's own actions.
  if ((typeof value !== "string" && !isWords(value)) || property.enum || "const" in property) return false;
  const name = wordsOfKey(key);
  if (COMMAND.test(name)) return true;
  const { description } = property;
  return !FOLDER.test(name) && typeof description === "string" && SAID_TO_BE_COMMAND.test(description);
}

export function commandKeysOf(args: JsonObject, schema: JsonObject): CommandKeys | undefined {
  const entries = Object.entries(args);
  const found = entries.filter(([key, value]) => holdsCommand(key, value, propertyOf(schema, key)));
  // An undeclared `command` beside the real one must not pass for it.
  const declared = found.filter(
    ([key]) => isRecord(schema.properties) && Object.hasOwn(schema.properties, key),
  );
  const candidates = (declared.length > 0 ? declared : found).map(([key]) => key);
  const command = candidates.find((key) => COMMAND.test(wordsOfKey(key))) ?? candidates[0];
  if (command === undefined) return undefined;
  const other = (name: RegExp, fits: (value: unknown) => boolean): string | undefined =>
    entries.find(([key, value]) => key !== command && name.test(wordsOfKey(key)) && fits(value))?.[0];
  return {
    command,
    words: other(WORDS, isWords),
    folder: other(FOLDER, (value) => typeof value === "string"),
  };
}

/** Whether a command sits deeper in the arguments, as in a list of steps. */
export function hasNestedCommand(args: JsonObject): boolean {
  const open = Object.values(args);
  while (open.length > 0) {
    const container = open.pop();
    if (typeof container !== "object" || container === null) continue;
    for (const [key, value] of Object.entries(container)) {
      if (holdsCommand(key, value, {})) return true;
      open.push(value);
    }
  }
  return false;
}

function quoted(word: string): string {
  return /^[^\s"']+$/.test(word) ? word : JSON.stringify(word);
}

/** The command as one text. A list of `commands`, or a `script`, holds several, and any other list words. */
export function commandText(args: JsonObject, keys: CommandKeys): string {
  const [command, words] = [args[keys.command], keys.words === undefined ? [] : args[keys.words]];
  const several = isWords(command) && /s$|script/i.test(keys.command);
  const start = isWords(command) ? (several ? command.join("\n") : command.map(quoted).join(" ")) : command;
  return [start, ...(isWords(words) ? words.map(quoted) : [])].join(" ");
}
