import { findBlocks } from "./blocks.ts";

const OPENING_FENCE = /^([ \t]*)(`{3,}|~{3,})[^\n`]*\n/;

function withoutBlankStart(text: string): string {
  const indent = text.length - text.trimStart().length;
  return text.slice(text.lastIndexOf("\n", indent) + 1);
}

/** A block's code without its fence, and otherwise exactly as written. */
export function codeOf(body: string): string {
  const text = withoutBlankStart(body).trimEnd();
  const opening = OPENING_FENCE.exec(text);
  if (!opening) return text.trimStart();

  const [fenceLine, indent = "", fence = ""] = opening;
  let end = text.length;
  if (text.endsWith(fence)) while (end > fenceLine.length && text[end - 1] === fence[0]) end--;
  const code = text.slice(fenceLine.length, end).trimEnd();
  // In a list item the fence is indented, and Markdown takes that much off each line.
  const outdent = (line: string): string => (line.startsWith(indent) ? line.slice(indent.length) : line);
  return indent ? code.split("\n").map(outdent).join("\n") : code;
}

/** Some models think aloud in the answer's own stream, and an adapter may leave that in. */
export function withoutReasoning(answer: string): string {
  if (!answer.trimStart().startsWith("<think>")) return answer;
  const end = answer.indexOf("</think>");
  return end < 0 ? "" : answer.slice(end + "</think>".length);
}

export interface AnswerCode {
  blocks: string[];
  /** A block lacks its end marker, so the answer was cut off and none of it may run. */
  incomplete: boolean;
}

export function readAnswerCode(answer: string): AnswerCode {
  const blocks = findBlocks(withoutReasoning(answer)).filter(({ kind }) => kind === "codeMode");
  return {
    blocks: blocks.map(({ body }) => codeOf(body)).filter((code) => code !== ""),
    incomplete: blocks.some(({ complete }) => !complete),
  };
}
