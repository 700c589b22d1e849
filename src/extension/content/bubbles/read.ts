import { MAX_TOOLBAR } from "../../../core/adapter/snapshot/markdown.ts";
import { flattenText, type TextRun } from "../../../core/adapter/snapshot/text.ts";
import { type Block, findBlocks, isInventedResult } from "../../../core/protocol/blocks.ts";
import { codeOf } from "../../../core/protocol/code.ts";
import { fenceFor } from "../../../core/protocol/lines.ts";
import { mayHoldMarker } from "../../../core/protocol/markers.ts";

export type Role = "user" | "assistant";

export interface BubbleText {
  text: string;
  runs: TextRun<Node>[];
  blocks: Block[];
}

/** A stretch of the bubble's text, and where it stands in the Markdown. */
interface Copied {
  from: number;
  to: number;
  at: number;
}

/** A marker that someone merely typed is left as it stands. A result in an answer is one that the model invented. */
export function shownBlocks(blocks: Block[], role: Role): Block[] {
  return blocks.filter((block) => {
    const { kind, complete, body } = block;
    if (role === "assistant") return kind === "codeMode" || kind === "toolCall" || isInventedResult(block);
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

/** Each piece of rendered code, with the outermost element that adds no more than a toolbar to it. */
function codeFrames(bubble: Element): { code: Element; frame: Element }[] {
  return [...bubble.querySelectorAll("pre")].flatMap((pre) => {
    const code = pre.querySelector("code") ?? pre;
    const own = code.textContent;
    // A plain page shows the whole answer, fences and all, in a `pre`.
    if (pre.querySelector("pre") || (code === pre && mayHoldMarker(own))) return [];
    let frame: Element = pre;
    for (let next = pre.parentElement; next && next !== bubble; next = next.parentElement) {
      const extra = next.textContent.replace(own, "");
      if (extra.length > MAX_TOOLBAR || mayHoldMarker(extra) || next.querySelectorAll("pre").length > 1)
        break;
      frame = next;
    }
    return [{ code, frame }];
  });
}

/**
 * Puts the fences back. Only the one right below a section's line is of backticks, so that a text which
 * Markdown broke up at its inner fences, and changed, is refused and not taken for whole.
 */
function toMarkdown(
  bubble: Element,
  text: string,
  runs: TextRun<Node>[],
): { markdown: string; copied: Copied[] } {
  const copied: Copied[] = [];
  let [markdown, position] = ["", 0];
  const copy = (from: number, to: number): void => {
    copied.push({ from, to, at: markdown.length });
    markdown += text.slice(from, to);
  };
  for (const { code, frame } of codeFrames(bubble)) {
    const framed = runs.filter(({ node }) => frame.contains(node));
    const inner = framed.filter(({ node }) => code.contains(node));
    const [start, end] = [framed[0]?.start, framed.at(-1)?.end ?? 0];
    if (start === undefined || start < position) continue;
    const [from, to] = [inner[0]?.start ?? end, inner.at(-1)?.end ?? end];
    const content = text.slice(from, to);
    const isText = /PLUS_TEXT.*\s*$/.test(text.slice(position, start));
    const fence = isText ? fenceFor(content) : "~".repeat(20);
    copy(position, start);
    markdown += `\n${fence}text\n`;
    copy(from, to);
    // A fence that the model left open has swallowed the end marker.
    const isOpen = /^(?!.*MODE_BEGIN).*MODE_END/s.test(content) && !text.includes("MODE_END", end);
    if (!isOpen) markdown += `${content === "" || content.endsWith("\n") ? "" : "\n"}${fence}\n`;
    position = end;
  }
  copy(position, text.length);
  return { markdown, copied };
}

/** The blocks have their places in the bubble's text, and their bodies as Markdown. */
export function readBubble(bubble: Element, role: Role, skip: (element: Element) => boolean): BubbleText {
  const { text, runs } = flattenText<Node>(bubble, (node) => skip(node as Element));
  if (role === "user") return { text, runs, blocks: shownBlocks(findBlocks(text), role) };
  let masked = text;
  for (const { node, start, end } of runs) {
    const part = text.slice(start, end);
    if (mayHoldMarker(part) && isQuoted(node, bubble))
      masked = masked.slice(0, start) + part.replace(/[[【［<](?=CHAT)/g, "(") + masked.slice(end);
  }
  const { markdown, copied } = toMarkdown(bubble, masked, runs);
  const inText = (offset: number): number => {
    const { from = 0, to = 0, at = 0 } = copied.findLast((part) => part.at <= offset) ?? {};
    return Math.min(to, from + offset - at);
  };
  const blocks = shownBlocks(findBlocks(markdown), role);
  return {
    text,
    runs,
    blocks: blocks.map((block) => ({ ...block, start: inText(block.start), end: inText(block.end) })),
  };
}

/**
 * The same string that the block is on the network, as far as the page shows it. Where it comes from a script's
 * own text, which has no fences, its text sections are read from the page's block at `index`.
 */
export function contentOf({ blocks }: BubbleText, block: Block, index: number): string {
  const { kind, body } = block.body.includes("PLUS_TEXT") ? (blocks[index] ?? block) : block;
  // A label that stands beside its code, with nothing around the two.
  const fenced = /^[^~(]{0,80}\n(~{20}text\n.*\n~{20})\n[^~[]{0,80}$/s.exec(body)?.[1];
  return kind === "toolResult" ? body.trim() : codeOf(fenced ?? body);
}
