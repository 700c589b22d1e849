// Reads a drawn answer back as the text that its blocks are found in.
import { findBlocks } from "../../protocol/blocks.ts";
import { fenceFor } from "../../protocol/lines.ts";
import { mayHoldMarker } from "../../protocol/markers.ts";
import { parentOf } from "./take.ts";
import { flattenText } from "./text.ts";

/** Private-use characters that stand for what the page drew, until the blocks have been found. */
const CODE = "\u{F0000}";
const FORMATTED = "\u{F0001}";

/** A language label, buttons and a word of caution. */
export const MAX_TOOLBAR = 80;

function fenced(code: string): string {
  const fence = fenceFor(code);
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

/** A block's code and each of its text sections is one listing, beside which stand its language's name and its buttons. */
function withoutToolbars(body: string, placeholder: RegExp): string | null {
  const parts = body.split(/^(.{0,8}\[CHAT_PLUS_TEXT[^\]\n]*\].{0,8})$/m).map((part, index) => {
    if (index % 2 === 1) return `\n${part.replaceAll(FORMATTED, "")}\n`;
    const [only, ...more] = part.match(placeholder) ?? [];
    if (!only) return index > 0 || part.includes(FORMATTED) ? null : part;
    // Markdown ends a listing at an inner fence, and draws the rest of the text as prose.
    const brokenUp = more.length > 0 || (index > 0 && part.length - only.length > MAX_TOOLBAR);
    return brokenUp ? null : only;
  });
  return parts.includes(null) ? null : parts.join("");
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
    const bare = withoutToolbars(body, placeholder);
    if (bare === null) return null;
    const at = marked.indexOf(body, start);
    marked = marked.slice(0, at) + bare + marked.slice(at + body.length);
  }
  return marked
    .replaceAll(FORMATTED, "")
    .replace(placeholder, (_, index: string) => fenced(listings[Number(index)] ?? ""))
    .trim();
}
