import { stat } from "node:fs/promises";
import { z } from "zod";
import { textResult } from "../../define-tool.ts";
import { attempt } from "../failure.ts";
import { readFileContent } from "../files/read.ts";
import { listFolder } from "../finding/list.ts";
import { searchFolder } from "../finding/search.ts";
import { FOLDER_LIMITS } from "../limits.ts";
import { folderTool, pathInput } from "./tool.ts";

const count = z.int().min(1);
const scope = {
  path: z.string().default(".").describe("From the folder's root."),
  glob: z
    .string()
    .optional()
    .describe('Such as "*.{ts,tsx}" or "src/**/test_*.py". A leading "!" leaves those out.'),
  ignored: z.boolean().optional().describe("Take in what .gitignore and .ignore name."),
};

export const read = folderTool({
  name: "read",
  effect: "read",
  description:
    "Read a file's exact text, a PDF, docx or xlsx as text, or an image. There are no line numbers. " +
    `Gives the whole file, up to ${FOLDER_LIMITS.readMegabytes} MB, or the lines that offset and limit choose.`,
  input: {
    path: pathInput,
    offset: z.int().min(0).optional().describe("The first line to give, counted from 1."),
    limit: count.optional().describe("How many lines."),
  },
  call: ({ path, offset, limit = Number.POSITIVE_INFINITY }, context) =>
    attempt(`read ${path}`, async () => {
      const place = await context.folder.toRead(path, context);
      return readFileContent(place.path, { offset: offset || 1, limit }, context.signal);
    }),
});

export const list = folderTool({
  name: "list",
  effect: "read",
  description:
    "List files at any depth, one path on each line. Ignore files are honoured. " +
    "If there are too many, deep folders are summed up. Lines in [brackets] say what was left out.",
  input: { ...scope, depth: count.optional(), limit: count.max(5000).default(500) },
  call: ({ path, ...options }, { folder, secrets, signal }) =>
    attempt(`list ${path}`, async () => {
      const place = await folder.toRead(path, { secrets });
      if (!(await stat(place.path)).isDirectory()) throw new Error("It is a file. Use read.");
      return textResult(await listFolder({ ...options, folder, place, signal }));
    }),
});

export const search = folderTool({
  name: "search",
  effect: "read",
  description:
    "Search files for a regular expression, giving path:line:text. It uses ripgrep, and honours ignore files. " +
    "Lines in [brackets] say what was left out.",
  input: {
    pattern: z.string().min(1),
    ...scope,
    literal: z.boolean().optional().describe("The pattern is plain text."),
    ignoreCase: z.boolean().optional(),
    context: z.int().min(0).max(100).optional().describe("Lines to show around each match."),
    filesOnly: z.boolean().optional().describe("Give only the paths."),
    limit: count.max(5000).default(200),
  },
  call: ({ path, ...options }, { folder, secrets, signal }) =>
    attempt(`search ${path === "." ? "the folder" : path}`, async () => {
      const place = await folder.toRead(path, { secrets });
      const stats = await stat(place.path);
      if (!stats.isFile() && !stats.isDirectory()) throw new Error("It is not an ordinary file.");
      return textResult(await searchFolder({ ...options, folder, place, secrets, signal }));
    }),
});
