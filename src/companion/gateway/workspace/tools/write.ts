import { z } from "zod";
import { PLAIN_UTF8 } from "../../text-encoding.ts";
import { decodeFile, encodeFile, type TextFile } from "../../text-file.ts";
import { readEntry } from "../changes/entry.ts";
import { Plan } from "../changes/plan.ts";
import { toLf, withLineEndsOf } from "../edits/line-ends.ts";
import { attempt } from "../failure.ts";
import type { Place } from "../paths/folder.ts";
import { type CallContext, changeTool, pathInput } from "./tool.ts";

/** Text under such a name would be a broken file, reported as written. */
const NOT_FOR_TEXT = /\.(docx|xlsx|pptx|png|jpe?g|gif|webp|zip)$/i;

/** A new `.env` gives nothing away, so only one that is there needs the allowance. */
async function placeFor(path: string, { folder, secrets }: CallContext): Promise<Place> {
  const place = await folder.toChange(path, { secrets: true });
  const isNew = !folder.isSetting(place.name) && (await readEntry(place.path)) === null;
  return isNew ? place : folder.toChange(path, { secrets });
}

/** A model writes LF, so only content that holds a CR is taken to mean its line ends. */
function fitLineEnds(content: string, old: TextFile | undefined, lineEnds?: "lf" | "crlf"): string {
  if (lineEnds) return toLf(content).replaceAll("\n", lineEnds === "lf" ? "\n" : "\r\n");
  return old && !content.includes("\r") ? withLineEndsOf(old.text, content, "\n") : content;
}

export const write = changeTool({
  name: "write",
  description:
    "Create a text file, or replace all of one. Folders are made as needed. " +
    "A file that is there keeps its encoding, line ends and mode, unless you give others.",
  input: {
    path: pathInput,
    content: z.string(),
    encoding: z.enum(["utf-8"]).optional(),
    lineEnds: z.enum(["lf", "crlf"]).optional(),
  },
  plan: ({ path, content, encoding, lineEnds }, context) =>
    attempt(`write ${path}`, async () => {
      const place = await placeFor(path, context);
      if (NOT_FOR_TEXT.test(place.name))
        throw new Error("That kind of file is not text. Make it with a command.");
      const before = await readEntry(place.path);
      if (/[/\\]$/.test(path) || (before && before.kind !== "file"))
        throw new Error("It is a folder. Give the path of a file.");
      const old = before ? decodeFile(before.bytes) : undefined;
      const format = old && !encoding ? old : PLAIN_UTF8;
      const text = fitLineEnds(format.bom ? content.replace(/^\uFEFF/, "") : content, old, lineEnds);
      const bytes = encodeFile({ ...format, text });

      const plan = new Plan(context.folder);
      await plan.put(place, before, { kind: "file", bytes });
      plan.summary =
        plan.items.length === 0
          ? `${place.name} already has this content.`
          : `${before ? "Replaced" : "Created"} ${place.name} (${bytes.length} bytes).`;
      return plan;
    }),
});
