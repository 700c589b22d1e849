import { type DiffRow, diffRows, segmentsOf } from "../../../core/approval/diff.ts";
import { endsLinesWithCrLf } from "../../../core/approval/visible.ts";
import { button, h } from "../element.ts";
import { t } from "../strings.ts";
import { paged, replaceKeepingFocus } from "./paged.ts";
import { CONTEXT_ROOM, visibleText } from "./text.ts";

const CONTEXT_ROWS = 3;
export const FIRST_ROWS = 40;
const FURTHER_ROWS = 1000;
const SIGNS = { same: " ", removed: "−", added: "+" };

/** Rows that say nothing, and would push the next change out of sight. */
interface Fold {
  folded: DiffRow[];
}

function foldClass({ kind, text }: DiffRow): string {
  return kind === "same" || /^[ \t]*\n$/.test(text) ? kind : "";
}

function withFolds(rows: DiffRow[], foldsUnchanged: boolean): (DiffRow | Fold)[] {
  const runs: DiffRow[][] = [];
  for (const row of rows) {
    const run = runs.at(-1);
    if (run?.[0] && foldClass(run[0]) === foldClass(row)) run.push(row);
    else runs.push([row]);
  }
  return runs.flatMap((run, index): (DiffRow | Fold)[] => {
    const kind = run[0] && foldClass(run[0]);
    const context = kind === "same" ? CONTEXT_ROWS : 0;
    const [start, end] = [index > 0 ? context : 0, run.length - (index < runs.length - 1 ? context : 0)];
    if (!kind || end - start <= CONTEXT_ROWS || (kind === "same" && !foldsUnchanged)) return run;
    return [...run.slice(0, start), { folded: run.slice(start, end) }, ...run.slice(end)];
  });
}

function rowOf(row: DiffRow, numbered: boolean): HTMLElement {
  const segments = segmentsOf(row);
  // Marking all of a line that was replaced whole adds nothing.
  const words = segments.map(({ text, changed }) => {
    if (segments.length === 1) return visibleText(text);
    return changed
      ? h(row.kind === "added" ? "ins" : "del", {}, visibleText(text))
      : visibleText(text, CONTEXT_ROOM);
  });
  const unended = row.counterpart?.endsWith("\n") && !row.text.endsWith("\n");
  return h(
    "div",
    { class: "diff-row", "data-kind": row.kind },
    numbered && h("span", { class: "line-number", "aria-hidden": "true" }, String(row.line ?? "")),
    h("span", { class: "sign" }, SIGNS[row.kind]),
    h(
      "span",
      { class: "words" },
      ...words,
      unended && h("span", { class: "invisible" }, `⟨${t("pageNoLineEnd")}⟩`),
    ),
  );
}

export interface DiffLook {
  numbered?: boolean;
  /** In a patch the unmarked lines name the files, so they stay. */
  isPatch?: boolean;
  firstRows?: number;
}

export function rowsView(
  rows: DiffRow[],
  { numbered = false, isPatch, firstRows = FIRST_ROWS }: DiffLook,
): HTMLElement {
  const more = (left: number): string => t("pageMoreLines", left);
  function draw(item: DiffRow | Fold): HTMLElement {
    if (!("folded" in item)) return rowOf(item, numbered);
    const label = t(
      item.folded[0]?.kind === "same" ? "pageUnchangedLines" : "pageMarkBlankLines",
      item.folded.length,
    );
    const open = (): void =>
      replaceKeepingFocus(fold, paged(item.folded, [FURTHER_ROWS, FURTHER_ROWS], draw, more));
    const fold = button("unfold", label, open, "more");
    return fold;
  }
  const items = withFolds(rows, !isPatch && rows.some(({ kind }) => kind !== "same"));
  return h(
    "div",
    { class: "diff", "data-testid": "diff" },
    ...paged(items, [firstRows, FURTHER_ROWS], draw, more),
  );
}

/** Line ends are marked only where they are not the same throughout. */
export function changeRows(before: string, after: string, firstLine?: number): DiffRow[] {
  const windows = [before, after].every((text) => !text.includes("\n") || endsLinesWithCrLf(text));
  const plain = (text: string): string => (windows ? text.replaceAll("\r\n", "\n") : text);
  return diffRows(plain(before), plain(after), firstLine);
}
