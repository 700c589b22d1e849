// Reads a drawn answer back as the text that its blocks are found in.
import { findBlocks } from "../../protocol/blocks.ts";
import { mayHoldMarker } from "../../protocol/markers.ts";
import { parentOf } from "./take.ts";
import { flattenText } from "./text.ts";

/** Private-use characters that stand for what the page drew, until the blocks have been found. */
const CODE = "\u{F0000}";
const FORMATTED = "\u{F0001}";

function fenced(code: string): string {
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `\n${fence}\n${code.replace(/\n$/, "")}\n${fence}\n`;
}

/** Some pages draw plain text in a `pre`. One with markers and no `code` in it is that, and not a listing. */
function isListing(element: Element): boolean {
  if (element.tagName !== "PRE") return false;
  return element.querySelector("code") !== null || !mayHoldMarker(element.textContent ?? "");
}

function pathUpTo(node: Node, bubble: Element): Element[] {
  const path: Element[] = [];
  for (let above = parentOf(node); above && above !== bubble; above = parentOf(above)) path.push(above);
  return path;
}

/**
 * Null if a block's code was drawn as prose with formatting, which has taken characters out of it.
 * Listings get their fence back, and quotations and inline code their marks, so that what they show never runs.
 */
export function readDrawnAnswer(bubble: Element, skip: (element: Element) => boolean): string | null {
  const { text, runs } = flattenText<Node>(bubble, (node) => skip(node as Element));
  const listings: string[] = [];
  let [marked, position] = ["", 0];
  let listing: Element | undefined;
  for (const { node, start, end } of runs) {
    const path = pathUpTo(node, bubble);
    const within = (selector: string): boolean => path.some((element) => element.matches(selector));
    const [gap, piece] = [text.slice(position, start), text.slice(start, end)];
    const pre = within("blockquote") ? undefined : path.findLast(isListing);
    position = end;
    if (pre && pre !== listing) {
      const code = [...pre.querySelectorAll("code")].at(-1) ?? pre;
      listings.push(flattenText<Node>(code, (inner) => skip(inner as Element)).text);
      marked += `\n${CODE}${listings.length - 1}${CODE}\n`;
    }
    listing = pre;
    if (pre) continue;
    if (within("blockquote")) marked += `\n> ${piece.replaceAll("\n", "\n> ")}\n`;
    else if (within("code")) marked += `${gap}\`${piece}\``;
    else
      marked += gap + (within("em, strong, i, b, del, a") && !mayHoldMarker(piece) ? FORMATTED : "") + piece;
  }

  const placeholder = new RegExp(`\n?${CODE}(\\d+)${CODE}\n?`, "gu");
  for (const { body, start, kind } of findBlocks(marked).reverse()) {
    if (kind !== "codeMode") continue;
    const [only, ...more] = body.match(placeholder) ?? [];
    if (more.length > 0 || (!only && body.includes(FORMATTED))) return null;
    // Beside the listing stand its language's name and its buttons.
    const at = marked.indexOf(body, start);
    if (only) marked = marked.slice(0, at) + only + marked.slice(at + body.length);
  }
  return marked
    .replaceAll(FORMATTED, "")
    .replace(placeholder, (_, index: string) => fenced(listings[Number(index)] ?? ""))
    .trim();
}
