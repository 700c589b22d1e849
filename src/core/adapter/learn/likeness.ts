// Compares an answer as it travelled, in Markdown, with the text that the page drew from it.
import { lettersOf } from "../../lib/letters.ts";

const RUN = 3;
/** A page adds a little, such as the name of a listing's language, and leaves out next to nothing. */
const LEAST_DRAWN = 0.92;
const LEAST_LIKENESS = 0.8;

export interface Wording {
  letters: string;
  /** How often each short run of letters occurs. */
  runs: Map<string, number>;
  size: number;
}

export function wordingOf(text: string): Wording {
  const letters = lettersOf(text) || text.trim();
  const runs = new Map<string, number>();
  const size = letters === "" ? 0 : Math.max(1, letters.length - RUN + 1);
  for (let start = 0; start < size; start++) {
    const run = letters.slice(start, start + RUN);
    runs.set(run, (runs.get(run) ?? 0) + 1);
  }
  return { letters, runs, size };
}

/** Without the parts of Markdown that are letters and yet are not drawn. A link without a text is a site's own mark. */
function drawnWording(markdown: string): Wording {
  return wordingOf(
    markdown
      .replace(/^\s*(?:`{3,}|~{3,})\w+/gm, "")
      .replace(/^\s*\d+[.)] /gm, "")
      .replace(/(?<!\[)\]\([^\s)]*\)/g, ""),
  );
}

function compare(sent: Wording, drawn: Wording): number {
  const most = Math.min(sent.size, drawn.size);
  if (most === 0 || (2 * most) / (sent.size + drawn.size) < LEAST_LIKENESS) return 0;
  let shared = 0;
  for (const [run, count] of sent.runs) shared += Math.min(count, drawn.runs.get(run) ?? 0);
  const likeness = (2 * shared) / (sent.size + drawn.size);
  return shared / sent.size >= LEAST_DRAWN && likeness >= LEAST_LIKENESS ? likeness : 0;
}

/** Gives 1 for a page's text with the same letters, and 0 for one that is not this text. Some pages draw Markdown as it is. */
export function likenessTo(markdown: string): (drawn: Wording) => number {
  const forms = [drawnWording(markdown), wordingOf(markdown)];
  return (drawn) => Math.max(...forms.map((form) => compare(form, drawn)));
}
