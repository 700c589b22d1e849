// What became of a result's files, in words for the model and for the user.
import { type MessageKey, type Notice, notice } from "../i18n/notice.ts";
import { PROTOCOL } from "../protocol/markers.ts";
import { defuse } from "../protocol/write.ts";

const REFUSALS = {
  "switched-off": ["pageFilesSwitchedOff", "the user has switched uploads off"],
  "no-way-in": ["pageFilesNoWayIn", "no way to upload on this page"],
  "wrong-type": ["pageFilesWrongType", "this site does not take its type"],
  "too-large": ["pageFilesTooLarge", "too large for this site"],
  "too-many": ["pageFilesTooMany", "too many files for one message"],
  failed: ["pageFilesFailed", "its upload failed"],
  unfinished: ["pageFilesLeftBehind", "sent before its upload had ended"],
  "left-behind": ["pageFilesLeftBehind", "only the text could be sent"],
} satisfies Record<string, [MessageKey, string]>;

export type Refusal = keyof typeof REFUSALS;

export interface FileFate {
  name: string;
  fate: "attached" | Refusal;
  /** How the upload differs from the original, such as `scaled down to 800x600`. */
  change?: string;
}

const NAME_CHARACTERS = 60;

function lineOf({ name, fate, change }: FileFate): string {
  const shown = defuse(name.replace(/\s+/g, " ").slice(0, NAME_CHARACTERS).toWellFormed());
  if (fate !== "attached") return `Not attached, so you cannot see it: ${shown} (${REFUSALS[fate][1]}).`;
  return `Attached to this message: ${shown}${change ? ` (${change})` : ""}.`;
}

/** The result with a last line for each file. */
export function withFileNotes(result: string, fates: FileFate[]): string {
  const end = result.lastIndexOf(PROTOCOL.toolResult.end);
  if (end < 0 || fates.length === 0) return result;
  return `${result.slice(0, end)}\n${fates.map(lineOf).join("\n")}\n${result.slice(end)}`;
}

/** Null if every file is attached. */
export function fileNotice(fates: FileFate[]): Notice | null {
  const refused = fates.flatMap(({ name, fate }) =>
    fate === "attached" ? [] : { name, key: REFUSALS[fate][0] },
  );
  const key = refused[0]?.key;
  if (!key) return null;
  const names = refused.map(({ name }) => name).join(", ");
  return notice(refused.every((each) => each.key === key) ? key : "pageFilesMixed", names);
}
