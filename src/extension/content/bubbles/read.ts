import { flattenText, type TextRun } from "../../../core/adapter/snapshot/text.ts";
import { type Block, findBlocks } from "../../../core/protocol/blocks.ts";
import { codeOf } from "../../../core/protocol/code.ts";
import { mayHoldMarker } from "../../../core/protocol/markers.ts";

export type Role = "user" | "assistant";

export interface BubbleText {
  text: string;
  runs: TextRun<Node>[];
  blocks: Block[];
}

/** A marker that someone merely typed, or that a model merely imitates, is left as it stands. */
export function shownBlocks(blocks: Block[], role: Role): Block[] {
  return blocks.filter(({ kind, complete, body }) => {
    if (role === "assistant") return kind === "codeMode" || kind === "toolCall";
    // A site may show only the start of a long result.
    return kind === "toolResult"
      ? complete || /^\s*Code Mode result:/.test(body)
      : kind === "injection" && complete;
  });
}

/** Rendered Markdown has lost the `>` and the backticks that mark a marker as quoted. */
function isQuoted(node: Node, bubble: Element): boolean {
  const wrapper = node.parentElement?.closest("blockquote, code");
  if (!wrapper || !bubble.contains(wrapper)) return false;
  return (
    wrapper.localName === "blockquote" || (!wrapper.closest("pre") && !wrapper.textContent?.includes("\n"))
  );
}

export function readBubble(bubble: Element, role: Role, skip: (element: Element) => boolean): BubbleText {
  const { text, runs } = flattenText<Node>(bubble, (node) => skip(node as Element));
  let masked = text;
  for (const { node, start, end } of role === "assistant" ? runs : []) {
    const part = text.slice(start, end);
    if (mayHoldMarker(part) && isQuoted(node, bubble))
      masked = masked.slice(0, start) + part.replaceAll("[", "(") + masked.slice(end);
  }
  return { text, runs, blocks: shownBlocks(findBlocks(masked), role) };
}

/** Sites put a language label and buttons around code, so the `pre` alone is read where there is one. */
export function contentOf({ runs }: BubbleText, block: Block): string {
  if (block.kind === "toolResult") return block.body.trim();
  const inside = runs.filter(({ start, end }) => start > block.start && end <= block.end);
  const pre = inside.map(({ node }) => node.parentElement?.closest("pre")).findLast(Boolean);
  const code = pre && flattenText<Node>(pre.querySelector("code") ?? pre).text;
  return code && block.body.includes(code.trim()) ? code.trimEnd() : codeOf(block.body);
}
