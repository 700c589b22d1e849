import type { TextRun } from "../../../core/adapter/snapshot/text.ts";
import type { BubbleText } from "./read.ts";

/** Prose to copy, or the index of a block whose card goes here. */
export type Piece = Range | number;

/** An element to hide, and what stands in front of it. Prose among the pieces needs a twin of the element. */
export interface Cover {
  element: HTMLElement;
  pieces: Piece[];
  /** Children that must stay, such as a thumbnail or a button beside the text. Only the rest is hidden then. */
  spared: HTMLElement[];
}

const THING =
  "img, picture, video, audio, canvas, svg, button, input, a, [role=button], [role=img], [style*=background]";

interface Span {
  start: number;
  end: number;
}

/** The stretch of the bubble's text that each node holds, without blank space at its ends. */
function spansOf(bubble: Element, { text, runs }: BubbleText): Map<Node, Span> {
  const spans = new Map<Node, Span>();
  for (const run of runs) {
    const part = text.slice(run.start, run.end);
    if (part.trim() === "") continue;
    const start = run.end - part.trimStart().length;
    const end = run.start + part.trimEnd().length;
    for (let node: Node | null = run.node; node && node !== bubble.parentNode; node = node.parentNode) {
      spans.set(node, { start: spans.get(node)?.start ?? start, end });
    }
  }
  return spans;
}

function rangeOf(runs: TextRun<Node>[], { start, end }: Span): Range | null {
  const first = runs.find((run) => run.end > start);
  const last = runs.findLast((run) => run.start < end);
  if (!first || !last) return null;
  const range = new Range();
  range.setStart(first.node, Math.max(0, start - first.start));
  range.setEnd(last.node, Math.min(last.end, end) - last.start);
  return range;
}

/**
 * Finds the fewest elements whose hiding takes the blocks off the page. Half a text node cannot be hidden, and
 * splitting one would break the site's framework, so there the element goes and its prose is copied.
 */
export function planCovers(
  bubble: HTMLElement,
  read: BubbleText,
  skip: (element: Element) => boolean,
): Cover[] {
  const { text, runs, blocks } = read;
  const spans = spansOf(bubble, read);
  const covers: Cover[] = [];
  const touches = ({ start, end }: Span): boolean =>
    blocks.some((block) => block.start < end && block.end > start);

  const textEnd = text.trimEnd().length;
  const isAllBlock = (span: Span): boolean => piecesOf(span).every((piece) => typeof piece === "number");

  function piecesOf(span: Span): Piece[] {
    const pieces: Piece[] = [];
    const addProse = (start: number, end: number): void => {
      const prose = text.slice(start, Math.max(start, end));
      const trimmed = { start: end - prose.trimStart().length, end: start + prose.trimEnd().length };
      const range = prose.trim() === "" ? null : rangeOf(runs, trimmed);
      if (range) pieces.push(range);
    };
    let position = span.start;
    for (const [index, block] of blocks.entries()) {
      if (block.end <= span.start || block.start >= span.end) continue;
      addProse(position, block.start);
      if (block.start >= span.start) pieces.push(index);
      position = block.end;
    }
    addProse(position, span.end);
    return pieces;
  }

  /** Its children without text, each with whether it stands inside a block. */
  function textless(element: HTMLElement, span: Span): [child: HTMLElement, within: boolean][] {
    let position = span.start;
    return [...element.childNodes].flatMap((child) => {
      position = spans.get(child)?.end ?? position;
      if (!(child instanceof HTMLElement) || spans.has(child) || skip(child)) return [];
      return [
        [child, blocks.some(({ start, end }) => start < position && position < Math.min(end, textEnd))],
      ];
    });
  }

  /** The toolbar of a code block goes with its code. */
  function thingsIn(element: HTMLElement, span: Span): HTMLElement[] {
    if (
      element.matches("pre, pre *") ||
      (element !== bubble && element.querySelector(":scope > pre") && isAllBlock(span))
    )
      return [];
    return textless(element, span).flatMap(([child, within]) =>
      !within && (child.matches(THING) || child.querySelector(THING)) ? child : [],
    );
  }

  function holdsThing(element: HTMLElement): boolean {
    const span = spans.get(element);
    const inChild = (child: Element): boolean => child instanceof HTMLElement && holdsThing(child);
    return span !== undefined && (thingsIn(element, span).length > 0 || [...element.children].some(inChild));
  }

  function visit(element: HTMLElement, span: Span): void {
    const ownText = [...element.childNodes].some((child) => {
      const childSpan = child.nodeType === Node.TEXT_NODE && spans.get(child);
      return childSpan && touches(childSpan);
    });
    if (ownText || (isAllBlock(span) && element !== bubble && !holdsThing(element)))
      return void covers.push({
        element,
        pieces: piecesOf(span),
        spared: ownText ? thingsIn(element, span) : [],
      });

    for (const child of element.children) {
      const childSpan = spans.get(child);
      if (child instanceof HTMLElement && childSpan && touches(childSpan)) visit(child, childSpan);
    }
    // A rule or a toolbar between two markers has no text, and still belongs to the block.
    for (const [child, within] of textless(element, span))
      if (within) covers.push({ element: child, pieces: [], spared: [] });
  }

  const whole = spans.get(bubble);
  if (whole && touches(whole)) visit(bubble, whole);
  return covers;
}
