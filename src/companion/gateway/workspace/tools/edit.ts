import { z } from "zod";
import { messageOf } from "../../log.ts";
import { PLAIN_UTF8 } from "../../text-encoding.ts";
import { decodeFile, encodeFile, isLossless, type TextFile } from "../../text-file.ts";
import { type Entry, readEntry } from "../changes/entry.ts";
import { Plan } from "../changes/plan.ts";
import { type FileEdit, PATCH_FORM, parsePatch } from "../edits/patch.ts";
import { replaceText } from "../edits/replace.ts";
import { attempt } from "../failure.ts";
import { documentKindOf } from "../files/documents.ts";
import { counted } from "../finding/scope.ts";
import { FOLDER_LIMITS } from "../limits.ts";
import type { Place } from "../paths/folder.ts";
import { type CallContext, changeTool, pathInput } from "./tool.ts";

interface Draft {
  place: Place;
  before: Entry;
  /** Absent until an edit has created the file. */
  file?: TextFile;
  count: number;
}

const MAX_REPORTED = 10;

async function openDraft(place: Place): Promise<Draft> {
  const before = await readEntry(place.path, FOLDER_LIMITS.fileMegabytes);
  if (!before) return { place, before, count: 0 };
  if (before.kind !== "file") throw new Error("It is a folder. Give the path of a file.");
  const file = documentKindOf(place.path, before.bytes) ? undefined : decodeFile(before.bytes);
  if (!file) throw new Error("It is not a text file, so it cannot be edited as text.");
  if (!isLossless(file, before.bytes)) {
    throw new Error(
      `Some of its bytes are not valid ${file.encoding.toUpperCase()}, and an edit would damage them.`,
    );
  }
  return { place, before, file, count: 0 };
}

function applyEdit(draft: Draft, edit: FileEdit): void {
  const { file } = draft;
  if (edit.oldText === "") {
    if (file?.text)
      throw new Error("The old text is empty, but the file is not. Give text to replace, or use write.");
    draft.file = { ...(file ?? PLAIN_UTF8), text: edit.newText };
    return;
  }
  if (!file) throw new Error("It does not exist. Check the path, or use write to create it.");
  const { text, count } = replaceText(file.text, edit);
  draft.file = { ...file, text };
  draft.count += count;
}

/** Every edit is tried, so that one answer can mend all that failed. */
async function planEdits(edits: FileEdit[], context: CallContext): Promise<Plan> {
  const drafts = new Map<string, Draft>();
  const failures: string[] = [];
  for (const [index, edit] of edits.entries()) {
    const which = edits.length > 1 ? ` (edit ${index + 1} of ${edits.length})` : "";
    await attempt(`edit ${edit.path}${which}`, async () => {
      const place = await context.folder.toChange(edit.path, context);
      const draft = drafts.get(place.path) ?? (await openDraft(place));
      drafts.set(place.path, draft);
      applyEdit(draft, edit);
    }).catch((error: unknown) => failures.push(messageOf(error)));
    if (failures.length === MAX_REPORTED) break;
  }
  if (failures.length > 0) throw new Error(["Nothing was changed.", ...failures].join("\n\n"));

  const plan = new Plan(context.folder);
  const lines: string[] = [];
  for (const { place, before, file, count } of drafts.values()) {
    if (!file) continue;
    const known = plan.items.length;
    await attempt(`edit ${place.name}, so nothing was changed`, () =>
      plan.put(place, before, { kind: "file", bytes: encodeFile(file) }),
    );
    if (plan.items.length === known)
      lines.push(`${place.name} is unchanged: the new text equals the old, and line ends are kept.`);
    else
      lines.push(
        before ? `Edited ${place.name} in ${counted(count || 1, "place")}.` : `Created ${place.name}.`,
      );
  }
  plan.summary = lines.join("\n");
  plan.replacements = [...drafts.values()].reduce((sum, { count }) => sum + count, 0);
  return plan;
}

export const edit = changeTool({
  name: "edit",
  description:
    "Replace text in one or many files, all or nothing. Each old text must match exactly once, unless all is set. " +
    `Encoding and line ends are kept. Give edits, or a patch of any number of hunks:\n${PATCH_FORM}`,
  input: {
    edits: z
      .array(
        z.strictObject({
          path: pathInput,
          oldText: z.string(),
          newText: z.string(),
          all: z.boolean().optional(),
        }),
      )
      .optional()
      .describe("Made in order. An empty oldText creates a file."),
    patch: z.string().optional(),
    path: z.string().optional().describe("The file for a patch that names none."),
  },
  plan({ edits = [], patch, path }, context): Promise<Plan> {
    const all = [...edits, ...(patch === undefined ? [] : parsePatch(patch, path))];
    if (all.length === 0) throw new Error("Give edits: [{ path, oldText, newText }], or a patch.");
    return planEdits(all, context);
  },
});
