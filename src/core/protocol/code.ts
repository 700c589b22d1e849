import { findBlocks } from "./blocks.ts";
import { splitReasoning } from "./reasoning.ts";
import { joinBlock, splitBlock } from "./sections.ts";

/** A block as it is passed around: its code without the fence, then its text sections, exactly as written. */
export function codeOf(body: string): string {
  const parts = splitBlock(body);
  return parts.problem ? body : joinBlock(parts);
}

export function withoutReasoning(answer: string): string {
  return splitReasoning(answer).answer;
}

export interface AnswerCode {
  blocks: string[];
  /** A block lacks its end marker, so the answer was cut off and none of it may run. */
  incomplete: boolean;
}

/** The blocks that an answer holds. Which of them run is for `readAnswer` to say. */
export function readAnswerCode(answer: string): AnswerCode {
  const blocks = findBlocks(withoutReasoning(answer)).filter(({ kind }) => kind === "codeMode");
  return {
    blocks: blocks.map(({ body }) => codeOf(body)).filter((code) => code !== ""),
    incomplete: blocks.some(({ complete }) => !complete),
  };
}
