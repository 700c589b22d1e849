import { distance } from "fastest-levenshtein";
import { clip } from "../../../../core/lib/clip.ts";

const MAX_PROBES = 8;
const MAX_COMPARISONS = 200_000;
const MAX_COLUMNS = 200;
const MAX_SHOWN_LINES = 30;
const MAX_SHOWN_COLUMNS = 300;
const MIN_LIKENESS = 0.4;

function squeeze(line: string): string {
  return line.replace(/\s+/g, "");
}

/** From 0 to 1. The old text may be only a part of its line. */
function likeness(wanted: string, line: string): number {
  if (line.includes(wanted)) return line === wanted ? 1 : 0.9;
  const [a, b] = [wanted.slice(0, MAX_COLUMNS), line.slice(0, MAX_COLUMNS)];
  const surplus = Math.max(0, b.length - a.length);
  return 0.9 * (1 - (distance(a, b) - 0.8 * surplus) / (a.length + 0.2 * surplus));
}

/** Shows the lines of `text` that are most like `oldText`, so that the next try needs no read. Both use LF. */
export function describeNearest(text: string, oldText: string): string {
  const lines = text.replace(/\n$/, "").split("\n");
  const squeezed = lines.map(squeeze);
  const wanted = oldText.replace(/\n$/, "").split("\n");
  const probes = wanted
    .map((line, index) => ({ line: squeeze(line), index }))
    .filter(({ line }) => line !== "")
    .slice(0, Math.min(MAX_PROBES, Math.ceil(MAX_COMPARISONS / lines.length)));
  const weight = probes.reduce((sum, { line }) => sum + line.length, 0);

  let best = { start: 0, score: 0 };
  for (let start = 0; start < lines.length; start++) {
    let score = 0;
    for (const { line, index } of probes)
      score += (line.length * likeness(line, squeezed[start + index] ?? "")) / weight;
    if (score > best.score) best = { start, score };
  }
  if (best.score === 0) return "Nothing in the file is like it. Read the file again.";

  const place = lines.slice(best.start, best.start + wanted.length);
  const differing = Math.max(
    0,
    place.findIndex((line, index) => line !== wanted[index]),
  );
  const from = differing < MAX_SHOWN_LINES ? 0 : differing - MAX_SHOWN_LINES / 2;
  const shown = place.slice(from, from + MAX_SHOWN_LINES).map((line) => clip(line, MAX_SHOWN_COLUMNS));
  const difference =
    squeeze(place.join("")) === squeeze(oldText)
      ? "differs only in spaces, tabs or indentation"
      : best.score < MIN_LIKENESS
        ? "is not much like it"
        : `first differs at line ${best.start + differing + 1}`;
  return `The nearest place ${difference}. From line ${best.start + from + 1}:\n${shown.join("\n")}`;
}
