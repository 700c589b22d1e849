import * as z from "zod";
import { clip } from "../../../core/lib/clip.ts";
import { plain } from "./markdown.ts";
import type { Script } from "./script.ts";

/** These keep a result within one message, whatever the folder holds. */
const MAX_FILES = 12;
const MAX_TASKS = 8;
const PREVIEW = 160;

const listingSchema = z.object({ root: z.string(), count: z.number(), paths: z.array(z.string()) });
const filesSchema = z.array(
  z.object({
    path: z.string(),
    unreadable: z.boolean().default(false),
    lines: z.number().default(0),
    start: z.string().default(""),
    open: z.number().default(0),
    tasks: z.array(z.string()).default([]),
  }),
);

interface Workspace extends z.infer<typeof listingSchema> {
  files: z.infer<typeof filesSchema>;
}

/** Gives a tool's full name, such as `tools.files.read_text_file`. */
export type ToolNamed = (name: string) => string;

function* readWorkspace(tool: ToolNamed): Script<Workspace> {
  const listed = yield {
    say: "I'll start by finding the files.",
    code: `// List the text files
const allowed = await ${tool("list_allowed_directories")}();
const root = allowed.text.split("\\n")[1];
const tree = await ${tool("directory_tree")}({ path: root, excludePatterns: [".*", "node_modules"] });
const flatten = (entries, folder) =>
  entries.flatMap(({ name, children }) => (children ? flatten(children, folder + name + "/") : folder + name));
const paths = flatten(JSON.parse(tree.text), "").filter((path) => /\\.(md|txt|csv|json)$/i.test(path));
return { root, count: paths.length, paths: paths.sort().slice(0, ${MAX_FILES}) };`,
  };
  const listing = listingSchema.parse(JSON.parse(listed));
  const { root, count, paths } = listing;
  if (count === 0) return { ...listing, files: [] };

  const read = yield {
    say: `I found ${counted(count, "text file")}. Now I'll read ${count > paths.length ? `the first ${paths.length}` : "each"}.`,
    code: `// Read them, and pick out the open tasks
const root = ${JSON.stringify(root)};
const paths = ${JSON.stringify(paths)};
return Promise.all(paths.map(async (path) => {
  const { text } = await ${tool("read_text_file")}({ path: root + "/" + path });
  if (/[\\0\\uFFFD]/.test(text)) return { path, unreadable: true };
  const lines = text.trim() ? text.trim().split(/\\r\\n?|\\n/).map((line) => line.replace(/\\s+/g, " ").trim()) : [];
  const tasks = lines.filter((line) => /^[-*] \\[ \\] /.test(line)).map((line) => line.slice(6, ${PREVIEW}));
  const prose = lines.filter((line) => !/^[-*] \\[[ x]\\] /i.test(line)).join(" ").replace(/^#+ /, "");
  return { path, lines: lines.length, start: prose.slice(0, ${PREVIEW + 1}), open: tasks.length, tasks: tasks.slice(0, ${MAX_TASKS}) };
}));`,
  };
  return { ...listing, files: filesSchema.parse(JSON.parse(read)) };
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function describe({ count, files }: Workspace): string {
  if (count === 0)
    return "Your workspace has no text files (.md, .txt, .csv or .json). Add one and ask again.";
  const rows = files.map(({ path, unreadable, lines, start }) =>
    unreadable
      ? `| ${plain(path)} | | *Left out: save it as UTF-8.* |`
      : `| ${plain(path)} | ${lines} | ${plain(clip(start, PREVIEW))} |`,
  );
  const open = files.reduce((sum, file) => sum + file.open, 0);
  const tasks = files.flatMap(({ path, tasks }) => tasks.map((task) => `- ${plain(task)} (${plain(path)})`));
  const cut = (total: number, shown: number): string => (total > shown ? `. Here are ${shown} of them` : "");
  return [
    `Your workspace has **${counted(count, "text file")}**${cut(count, files.length)}:`,
    ["| File | Lines | Begins with |", "|---|---|---|", ...rows].join("\n"),
    open > 0
      ? `I found **${counted(open, "open task")}**${cut(open, tasks.length)}:\n\n${tasks.join("\n")}`
      : "I found no open task.",
  ].join("\n\n");
}

export function* surveyWorkspace(tool: ToolNamed): Script {
  return describe(yield* readWorkspace(tool));
}

export function* writeSummary(tool: ToolNamed): Script {
  const workspace = yield* readWorkspace(tool);
  const written = yield {
    say: "Now I'll write the summary. That changes your workspace, so it needs your approval.",
    code: `// Write the summary
const { text } = await ${tool("write_file")}({
  path: ${JSON.stringify(`${workspace.root}/summary.md`)},
  content: ${JSON.stringify(`# Summary\n\n${describe(workspace)}\n`)},
});
return text;`,
  };
  return `Done. The server says: ${plain(written)}`;
}
