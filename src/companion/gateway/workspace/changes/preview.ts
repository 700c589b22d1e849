import { structuredPatch } from "diff";
import { wholeCharacterIndex } from "../../../../core/lib/clip.ts";
import type { Excerpt, FilePreview } from "../../../../core/workspace/protocol.ts";
import { decodeFile } from "../../text-file.ts";
import { toLf } from "../edits/line-ends.ts";
import { FOLDER_LIMITS } from "../limits.ts";
import type { Entry } from "./entry.ts";
import type { Plan } from "./plan.ts";

const CONTEXT_LINES = 3;
const MAX_DIFF_MS = 2000;

function textOf(entry: Entry): string | undefined {
  if (entry?.kind === "link") return `→ ${entry.target}\n`;
  const text = entry?.kind === "file" ? decodeFile(entry.bytes)?.text : "";
  return text && toLf(text);
}

/** One side of a hunk. A line that starts with a backslash says that the one before it has no line end. */
function side(lines: string[], otherSide: string): string {
  return lines
    .map((line, index) => {
      if (line.startsWith(otherSide) || line.startsWith("\\")) return "";
      return line.slice(1) + (lines[index + 1]?.startsWith("\\") ? "" : "\n");
    })
    .join("");
}

function excerptsOf(before: string, after: string, timeout: number): Excerpt[] {
  if (before === after) return [];
  const options = { context: CONTEXT_LINES, timeout };
  const patch = before && after ? structuredPatch("", "", before, after, "", "", options) : undefined;
  if (!patch) return [{ line: 1, before, after }];
  return patch.hunks.map(({ oldStart, lines }) => ({
    line: oldStart,
    before: side(lines, "+"),
    after: side(lines, "-"),
  }));
}

function sizeOf({ excerpts }: FilePreview): number {
  return excerpts.reduce((sum, { before, after }) => sum + before.length + after.length, 0);
}

function cutText(text: string, length: number): string {
  if (text.length <= length) return text;
  return text.slice(0, text.lastIndexOf("\n", length - 1) + 1 || wholeCharacterIndex(text, length));
}

function cut(file: FilePreview, characters: number): FilePreview {
  if (sizeOf(file) <= characters) return file;
  const excerpts: Excerpt[] = [];
  let room = characters;
  for (const excerpt of file.excerpts) {
    const before = cutText(excerpt.before, Math.max(room >> 1, room - excerpt.after.length));
    const after = cutText(excerpt.after, room - before.length);
    excerpts.push({ line: excerpt.line, before, after });
    room -= before.length + after.length;
    if (before !== excerpt.before || after !== excerpt.after) break;
  }
  return { ...file, excerpts, omitted: "size" };
}

function previewOf({ step, before }: Plan["items"][number], deadline: number): FilePreview {
  const bytes = (entry: Entry): number => (entry?.kind === "file" ? entry.bytes.length : 0);
  if ("to" in step)
    return { path: step.name, action: "move", to: step.to, excerpts: [], bytesBefore: 0, bytesAfter: 0 };
  const [old, text] = [textOf(before), textOf(step.entry)];
  const isBinary = old === undefined || text === undefined;
  return {
    path: (before ?? step.entry)?.kind === "folder" ? `${step.name}/` : step.name,
    action: !before ? "create" : step.entry ? "modify" : "remove",
    excerpts: excerptsOf(old ?? "", text ?? "", Math.max(1, deadline - Date.now())),
    ...(isBinary && { omitted: "binary" }),
    bytesBefore: bytes(before),
    bytesAfter: bytes(step.entry),
  };
}

/** The plan's real difference from the disk. Small files are shown whole, and large ones share what is left. */
export function previewFiles({ items }: Plan): { files: FilePreview[]; moreFiles: number } {
  const withoutNewFolders = items.filter(({ step }) => "to" in step || step.entry?.kind !== "folder");
  const shown = withoutNewFolders.length > 0 ? withoutNewFolders : items;
  const deadline = Date.now() + MAX_DIFF_MS;
  const files = shown.slice(0, FOLDER_LIMITS.previewFiles).map((item) => previewOf(item, deadline));
  let room: number = FOLDER_LIMITS.previewCharacters;
  let left = files.length;
  for (const [index, file] of [...files.entries()].sort((a, b) => sizeOf(a[1]) - sizeOf(b[1]))) {
    const fitted = cut(file, Math.floor(room / left--));
    files[index] = fitted;
    room -= sizeOf(fitted);
  }
  return { files, moreFiles: shown.length - files.length };
}
