import * as z from "zod";
import { clip } from "../../../core/lib/clip.ts";
import { plain } from "./markdown.ts";
import type { Script, ToolNamed } from "./script.ts";

/** These keep a result within one message, whatever the folder holds. */
const MAX_FILES = 12;
const MAX_TASKS = 8;
const PREVIEW = 160;

const listingSchema = z.object({ count: z.number(), paths: z.array(z.string()) });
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

/** Notes may follow the value, as on a call that failed and was caught. */
function readJson(result: string): unknown {
  return JSON.parse(result.split("\n", 1)[0] ?? "");
}

function* readWorkspace(tool: ToolNamed): Script<Workspace> {
  const listed = yield {
    say: "I'll start by finding the files.",
    code: `// List the text files
const { text } = await ${tool("list")}({ glob: "*.{md,txt,csv,json}", limit: 5000 });
const paths = text.split("\\n").filter((line) => /^[^.].*\\.\\w+$/.test(line) && !line.includes("node_modules/"));
return JSON.stringify({ count: paths.length, paths: paths.slice(0, ${MAX_FILES}) });`,
  };
  const listing = listingSchema.parse(readJson(listed));
  const { count, paths } = listing;
  if (count === 0) return { ...listing, files: [] };

  const read = yield {
    say: `I found ${counted(count, "text file")}. Now I'll read ${count > paths.length ? `the first ${paths.length}` : "each"}.`,
    code: `// Read them, and pick out the open tasks
const paths = ${JSON.stringify(paths)};
const files = await Promise.all(paths.map(async (path) => {
  const text = await ${tool("read")}({ path }).then((result) => result.text, () => null);
  if (text === null) return { path, unreadable: true };
  const lines = text.trim() ? text.trim().split(/\\r\\n?|\\n/).map((line) => line.replace(/\\s+/g, " ").trim()) : [];
  const tasks = lines.filter((line) => /^[-*] \\[ \\] /.test(line)).map((line) => line.slice(6, ${PREVIEW}));
  const prose = lines.filter((line) => !/^[-*] \\[[ x]\\] /i.test(line)).join(" ").replace(/^#+ /, "");
  return { path, lines: lines.length, start: prose.slice(0, ${PREVIEW + 1}), open: tasks.length, tasks: tasks.slice(0, ${MAX_TASKS}) };
}));
return JSON.stringify(files);`,
  };
  return { ...listing, files: filesSchema.parse(readJson(read)) };
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function describe({ count, files }: Workspace): string {
  if (count === 0)
    return "Your workspace has no text files (.md, .txt, .csv or .json). Add one and ask again.";
  const rows = files.map(({ path, unreadable, lines, start }) =>
    unreadable
      ? `| ${plain(path)} | | *Left out: it could not be read.* |`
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
return (await ${tool("write")}({ path: "summary.md", content: texts.summary })).text;`,
    sections: [{ name: "summary", text: `# Summary\n\n${describe(workspace)}\n` }],
  };
  return `Done. The server says: ${plain(written)}`;
}
