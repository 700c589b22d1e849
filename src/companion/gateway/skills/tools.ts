import { readFile, stat } from "node:fs/promises";
import { extname } from "node:path";
import type { CallToolResult, ContentBlock, Tool } from "@modelcontextprotocol/server";
import { z } from "zod";
import { MAX_FILE_MEGABYTES } from "../../../core/lib/decode-text.ts";
import { own } from "../../../core/lib/own.ts";
import { explainFileError, readText } from "../read-text.ts";
import { fileInside, listFiles } from "./files.ts";
import { SKILL_FILE, type Skill } from "./library.ts";
import { runScript } from "./scripts.ts";

export interface SkillTool {
  definition: Tool;
  call(args: unknown, signal: AbortSignal): Promise<CallToolResult>;
}

const IMAGE_TYPES: Record<string, string> = {
  ".png": "image/png",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
  ".gif": "image/gif",
  ".webp": "image/webp",
};

function text(value: string): ContentBlock {
  return { type: "text", text: value };
}

function defineTool<Input extends z.ZodObject>(
  definition: Omit<Tool, "inputSchema">,
  input: Input,
  run: (args: z.output<Input>, signal: AbortSignal) => Promise<CallToolResult>,
): SkillTool {
  const inputSchema = z.toJSONSchema(input, { io: "input" }) as Tool["inputSchema"];
  return {
    definition: { ...definition, inputSchema },
    async call(args, signal): Promise<CallToolResult> {
      const parsed = input.safeParse(args ?? {});
      if (!parsed.success) throw new Error(`Invalid arguments:\n${z.prettifyError(parsed.error)}`);
      return run(parsed.data, signal);
    },
  };
}

/** Skill names have no underscore, so this is never the name of another skill. */
function runnerName({ name }: Skill): string {
  return `run_${name}`;
}

async function instructions(skill: Skill): Promise<string> {
  const files = (await listFiles(skill.folder)).filter(
    (file) => file.toUpperCase() !== SKILL_FILE.toUpperCase(),
  );
  const notes = [
    files.length > 0 &&
      `To read one of this skill's files, call this tool with { file }: ${files.join(", ")}`,
    skill.scripts.length > 0 &&
      `To run one of its scripts, call the tool ${runnerName(skill)} with { script, args, stdin }. ` +
        "It runs in the skill's folder, so give other files by their absolute paths.",
  ].filter(Boolean);
  return [skill.body, ...(notes.length > 0 ? ["---", ...notes] : [])].join("\n\n");
}

async function readSkillFile({ folder }: Skill, file: string): Promise<ContentBlock> {
  try {
    const path = await fileInside(folder, file);
    const mimeType = own(IMAGE_TYPES, extname(path).toLowerCase());
    if (mimeType && (await stat(path)).size <= MAX_FILE_MEGABYTES * 1024 * 1024) {
      return { type: "image", mimeType, data: await readFile(path, "base64") };
    }
    return text(await readText(path));
  } catch (error) {
    const files = (await listFiles(folder)).join(", ");
    throw new Error(`Cannot read ${file}: ${explainFileError(error)}\nThe skill's files: ${files}`);
  }
}

/** The skill's own name and description, so that any client's list of tools is also the list of skills. */
function reader(skill: Skill): SkillTool {
  const file = z
    .string()
    .optional()
    .describe("One of the skill's files. Leave it out to get the instructions.");
  return defineTool(
    {
      name: skill.name,
      description: skill.description,
      annotations: { readOnlyHint: true, openWorldHint: false },
    },
    z.object({ file }),
    async (args) => ({
      content: [args.file ? await readSkillFile(skill, args.file) : text(await instructions(skill))],
    }),
  );
}

/** One for each skill, so that allowing one skill's scripts does not allow another's. */
function runner(skill: Skill): SkillTool {
  return defineTool(
    {
      name: runnerName(skill),
      description: `Run a script as the ${skill.name} skill instructs. Gives its stdout; read the skill first.`,
      annotations: { readOnlyHint: false, destructiveHint: true },
    },
    z.object({
      script: z.enum(skill.scripts),
      args: z.array(z.string()).default([]).describe("Passed as they are: there is no shell."),
      stdin: z.string().default("").describe("Text for the script's standard input."),
    }),
    async (run, signal) => {
      const { stdout, stderr, failure } = await runScript(skill.folder, run, signal);
      // Stdout alone stays parseable, for scripts that print JSON.
      const parts = [failure, stdout, stderr && `stderr:\n${stderr}`].flatMap((part) =>
        part ? [text(part)] : [],
      );
      return { content: parts, isError: failure !== undefined };
    },
  );
}

export function toolsOf(skill: Skill): SkillTool[] {
  return skill.scripts.length > 0 ? [reader(skill), runner(skill)] : [reader(skill)];
}
