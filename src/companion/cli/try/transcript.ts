import { stripVTControlCharacters } from "node:util";
import type { Message } from "../../playground/api.ts";
import { readUserMessage, toolsIn } from "../../playground/demo/history.ts";

export function entry(speaker: string, text: string): string {
  // Files and models must not get to steer the terminal.
  const safe = stripVTControlCharacters(text).replace(/[^\P{Cc}\n\t]/gu, "");
  return `${speaker}\n${safe.replace(/^(?=.)/gm, "  ")}\n`;
}

/** A message as the site received it, with the instructions reduced to their size. */
export function transcribe({ role, content }: Message, modelName: string): string {
  if (role === "assistant") return entry(modelName, content);
  const { instructions, result, words } = readUserMessage(content);
  const added =
    instructions && `(Chat Plus added its instructions, with ${toolsIn(instructions).length} tools.)`;
  const text = [words, result?.text, added].filter(Boolean).join("\n");
  return entry(result ? `Chat Plus: ${result.ok ? "result" : "error"}` : "You", text);
}
