import { clip, wholeCharacterIndex } from "../lib/clip.ts";
import { isRecord } from "../lib/own.ts";
import { longIntegerOf } from "../mcp/exact-json.ts";
import type { JsonObject } from "../mcp/types.ts";
import type { Preview } from "../workspace/protocol.ts";
import { type CommandKeys, commandText } from "./command.ts";
import { wordsOfKey } from "./fields.ts";

const LONGEST = 160;
const MOST_NAMED = 3;
const MOST_SEARCHED = 200;
/** Most telling first. */
const TELLING = [
  /^(?:pattern|query|q|sql|regex)$/,
  /(?:^| )(?:paths?|files?|file ?name|source|from|urls?|uri)$/,
  /(?:^| )(?:title|subject|names?|message|element)$/,
];

/** The end of a path says the most, and the end of a command must not be lost from sight. */
function shortened(text: string): string {
  if (text.length <= LONGEST) return text;
  return clip(text, LONGEST / 2) + text.slice(wholeCharacterIndex(text, text.length - LONGEST / 2));
}

function listed(names: string[], unnamed = 0): string {
  const distinct = [...new Set(names)];
  const rest = Math.max(0, distinct.length - MOST_NAMED) + unnamed;
  return shortened(distinct.slice(0, MOST_NAMED).join(", ")) + (rest > 0 ? ` (+${rest})` : "");
}

/** Texts and numbers with their keys, shallowest first. The items of a list go by the list's key. */
function leavesOf(args: JsonObject): [key: string, text: string][] {
  const open = Object.entries(args).slice(0, MOST_SEARCHED);
  const leaves: [string, string][] = [];
  for (const [key, value] of open) {
    const room = MOST_SEARCHED - open.length;
    if (Array.isArray(value))
      open.push(...value.slice(0, room).map((item): [string, unknown] => [key, item]));
    else if (isRecord(value)) open.push(...Object.entries(value).slice(0, room));
    else if (value !== "" && value !== null && typeof value !== "boolean")
      leaves.push([wordsOfKey(key), longIntegerOf(value) ?? String(value)]);
  }
  return leaves;
}

/** What tells this call from others of its tool, such as its command or its file. */
export function mainArgument(args: JsonObject, command?: CommandKeys, preview?: Preview): string {
  if (command) return shortened(commandText(args, command));
  if (preview?.kind === "change") {
    const paths = preview.files.map(({ path, to }) => (to === undefined ? path : `${path} → ${to}`));
    return listed(paths, preview.moreFiles);
  }
  const leaves = leavesOf(args);
  const [key] =
    TELLING.flatMap((telling) => leaves.filter(([name]) => telling.test(name)))[0] ?? leaves[0] ?? [];
  return listed(leaves.filter(([name]) => name === key).map(([, text]) => text));
}
