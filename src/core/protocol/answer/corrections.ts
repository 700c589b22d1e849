import { clip, oneLine } from "../../lib/clip.ts";
import { PROTOCOL } from "../markers.ts";
import { splitBlock } from "../sections.ts";
import { writeResult } from "../write.ts";
import type { Correction } from "./reading.ts";

const MAX_NAMED = 8;

// A marker inside a result would be defused, and a model would copy it so. Hence the names without brackets.
const [BEGIN, END] = [PROTOCOL.codeMode.begin.slice(1, -1), PROTOCOL.codeMode.end.slice(1, -1)];

export function howToCall(path = "tools.server.tool"): string {
  return `To use a tool, write in your answer: a line with only ${BEGIN} in square brackets; a js fence with the code, such as return await ${path}(…); a line with only ${END} in square brackets. Then stop and wait for the result.`;
}

export const WORDING = {
  "foreign-call": "A tool call in your answer was not in a Code Mode block, so it did not run.",
  "near-miss":
    "Code in your answer was not between two exact markers, outside any other fence, so it did not run.",
  "reasoning-only": "Your last turn had reasoning but no answer. Give your answer now.",
  "block-in-reasoning": "A block stood only in your reasoning, where blocks never run.",
  invented:
    "You wrote a result yourself. It is invented, so do not rely on it: real results only come in my messages.",
  ifMeant: "If you did not mean to run anything, just go on.",
};

export function skippedNote(count: number): string {
  return `The ${count === 1 ? "block" : `${count} blocks`} after the invented result did not run.`;
}

export function repeatsNote(count: number): string {
  return `Your answer repeated itself, so each block ran once and ${count} ${count === 1 ? "copy" : "copies"} did not. To repeat a call, use a loop.`;
}

export function cutNote(blocks: string[]): string {
  const names = blocks.slice(0, MAX_NAMED).map((block, index) => {
    const { title, code } = splitBlock(block);
    return `- Block ${index + 1}: ${clip(title || oneLine(code.slice(0, 400)), 100)}`;
  });
  if (blocks.length > MAX_NAMED) names.push(`- and ${blocks.length - MAX_NAMED} more`);
  return [
    "Your last answer was cut off or lacked an end marker. These blocks of it did not run, complete or not:",
    ...names,
    "Send what is still wanted again, whole. Spread long texts over several answers.",
  ].join("\n");
}

export function writeCorrection(sentences: string[], plain: boolean): Correction {
  return { text: writeResult(["Code Mode result: error", "Nothing ran.", ...sentences].join("\n")), plain };
}
