import { codeEdge, type Line, type PlacedMarker, skipBlank } from "./lines.ts";
import { sectionSpan } from "./section-span.ts";

export interface Place {
  line: number;
  marker: PlacedMarker;
}

function closes(marker: PlacedMarker, begin: PlacedMarker): boolean {
  if (marker.edge !== "end" || marker.kind !== begin.kind || marker.start < begin.end) return false;
  // Code may hold the end marker in a string. What we write into the other kinds never does.
  return begin.kind !== "codeMode" || marker.opensLine || marker.closesLine;
}

/** Finds where the blocks of one text end. All of them together take linear time. */
export class BlockEnds {
  readonly #lines: Line[];
  #fencesClose = true;

  constructor(lines: Line[]) {
    this.#lines = lines;
  }

  /** Undefined when the block is not complete. */
  find({ line, marker: begin }: Place, from: number): Place | undefined {
    const isCode = begin.kind === "codeMode";
    for (let index = line; index < this.#lines.length; index++) {
      if (isCode && this.#lines[index]?.section) return this.#afterSections(index);
      const markers = this.#lines[index]?.markers ?? [];
      for (let at = index === line ? from : 0; at < markers.length; at++) {
        const marker = markers[at];
        if (marker && closes(marker, begin)) return { line: index, marker };
      }
      if (isCode && index === line) index = this.pastFencedCode(line + 1) - 1;
    }
    return undefined;
  }

  /** The line that closes the fence with which the code at `start` opens, or `start` if there is no such pair. */
  pastFencedCode(start: number): number {
    const first = skipBlank(this.#lines, start);
    const opening = this.#lines[first]?.fence;
    if (!opening || !this.#fencesClose) return start;
    for (let index = first + 1; index < this.#lines.length; index++) {
      const fence = this.#lines[index]?.fence;
      if (!fence?.run.startsWith(opening.run)) continue;
      // Code that was left open runs into a section, whose first fence is not the one that closes it.
      let before = index - 1;
      while (this.#lines[before]?.blank) before--;
      return fence.bare && !this.#lines[before]?.section ? index : start;
    }
    this.#fencesClose = false;
    return start;
  }

  #afterSections(first: number): Place | undefined {
    const lines = this.#lines;
    let index = first;
    while (lines[index]?.section) {
      const span = sectionSpan(lines, index);
      if ("fault" in span) return this.#lastEnd(index, span.fault === "unclosed");
      index = span.next;
    }
    // If the next marker only makes sense inside a block, this end marker may have been part of a text.
    let later = index + 1;
    while (later < lines.length && !lines[later]?.section && !codeEdge(lines[later])) later++;
    const goesOn = later < lines.length && codeEdge(lines[later]) !== "begin";
    return this.#lastEnd(index, false, goesOn ? lines.length : index + 1);
  }

  /** A block whose end is in doubt takes in all that might be its text, so that none of that runs. */
  #lastEnd(from: number, mayBeCut: boolean, to = this.#lines.length): Place | undefined {
    let end: Place | undefined;
    let open = 1;
    for (let line = from; line < to; line++) {
      const [edge, marker] = [codeEdge(this.#lines[line]), this.#lines[line]?.markers[0]];
      if (edge) open += edge === "begin" ? 1 : -1;
      if (edge === "end" && marker) end = { line, marker };
    }
    return mayBeCut && open > 0 ? undefined : end;
  }
}
