import { type Span, scanMessage } from "./blocks.ts";
import { codeEdge, readLines } from "./lines.ts";

const TAG = /[<◁](\/?)(?:\w+:)?(?:think|thinking|thoughts?|reasoning|scratchpad)[>▷]/gi;

/** Fences, comments and blocks, in which a tag is only text. Not so a draft that was broken off. */
function literalSpans(answer: string): Span[] {
  const { blocks, enclosures } = scanMessage(answer);
  const isBrokenOff = (body: string): boolean =>
    codeEdge(readLines(body).find((line) => line.section || codeEdge(line))) === "begin";
  const whole = blocks.filter(({ body, complete }) => complete && !isBrokenOff(body));
  return [...whole, ...enclosures.filter(({ closed }) => closed)].sort((a, b) => a.start - b.start);
}

/**
 * Some models think aloud in the answer's own stream, and an adapter may leave that in. Where the site writes
 * the opening tag into the prompt, only the closing one arrives.
 */
export function splitReasoning(whole: string): { answer: string; reasoning: string } {
  const tags = [...whole.matchAll(TAG)];
  if (tags.length === 0) return { answer: whole, reasoning: "" };
  // A tag counts as a line break, since a marker or a fence may follow it at once.
  const literal = literalSpans(whole.replace(TAG, (tag) => "\n".repeat(tag.length)));
  const parts = { answer: "", reasoning: "" };
  let [position, span, thinking, hasThought] = [0, 0, false, false];
  for (const [count, { 0: tag, 1: slash, index }] of tags.entries()) {
    const end = index + tag.length;
    while ((literal[span]?.end ?? end) <= index) span++;
    // Reasoning that has left a fence open must still end.
    const isLastChance = thinking && count === tags.length - 1;
    if ((literal[span]?.start ?? end) <= index && !isLastChance) continue;
    const [before, after] = [whole.slice(Math.max(0, index - 9), index), whole.slice(end, end + 9)];
    const opensLine = /(?:^|\n)\s*$/.test(before) || index === position;
    const endsThought = thinking
      ? !(before.endsWith("`") && /^`(?!`)/.test(after))
      : !hasThought && (opensLine || /[.!?。！？\]] *$/.test(before) || /^ *\r?\n/.test(after));
    if (slash ? !endsThought : thinking || !opensLine) continue;
    // Further on, an opening tag that nothing closes is being talked about.
    if (!slash && count === tags.length - 1 && whole.slice(0, index).trim() !== "") continue;
    parts[slash ? "reasoning" : "answer"] += whole.slice(position, index);
    [position, thinking, hasThought] = [end, !slash, true];
  }
  parts[thinking ? "reasoning" : "answer"] += whole.slice(position);
  return parts;
}
