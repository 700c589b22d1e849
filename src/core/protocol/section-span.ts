import { codeEdge, type Line, skipBlank } from "./lines.ts";

/** Lines by index. `next` is the next section's line, the end marker's, or past the end. */
export type SectionSpan =
  | { first: number; last: number; next: number }
  /** It has no first fence, or no last one, or its markers could as well be the block's own. */
  | { fault: "unfenced" | "unclosed" | "ambiguous" };

/**
 * A section runs from its first fence to the first closing one after which the block goes on or ends. So inner
 * fences are text, and so are markers. Only a section that holds both leaves open where it ends.
 */
export function sectionSpan(lines: Line[], header: number): SectionSpan {
  const first = skipBlank(lines, header + 1);
  const opening = lines[first]?.fence;
  if (!opening) return { fault: "unfenced" };
  let holdsFence = false;
  let holdsMarker = false;
  for (let last = first + 1; last < lines.length; last++) {
    const line = lines[last];
    if (!line?.fence?.run.startsWith(opening.run)) {
      holdsMarker ||= Boolean(line?.section || codeEdge(line));
    } else {
      const next = codeEdge(line) ? last : skipBlank(lines, last + 1);
      const goesOn = next >= lines.length || lines[next]?.section || codeEdge(lines[next]) === "end";
      const closes = line.fence.bare && line.fence.indent.length < opening.indent.length + 4;
      if (closes && goesOn) return { first, last, next };
      holdsFence = true;
    }
    if (holdsFence && holdsMarker) return { fault: "ambiguous" };
  }
  return { fault: "unclosed" };
}
