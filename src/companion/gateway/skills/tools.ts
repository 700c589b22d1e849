import { stat } from "node:fs/promises";
import { isAbsolute } from "node:path";
import type { CallToolResult, Tool } from "@modelcontextprotocol/server";
import { z } from "zod";
import { toolAliases } from "../../../core/mcp/alias.ts";
import { SKILL_META } from "../../../core/prompts/skills.ts";
import { inputSchemaOf, parseArguments, textResult } from "../define-tool.ts";
import { imageTypeOf } from "../images.ts";
import { explainFileError } from "../read-text.ts";
import { fileInside, listFiles, readSkillBytes, SKILL_FILE, skillTextOf } from "./files.ts";
import type { Skill } from "./library.ts";
import { runScript } from "./scripts.ts";

export interface SkillTool {
  definition: Tool;
  call(args: unknown, signal: AbortSignal): Promise<CallToolResult>;
}

/** Skill names have no underscore, so this is never the name of another skill. */
export function runnerName(skill: string): string {
  return `run_${skill}`;
}

/** The name by which code calls a tool: `run_time-zones` would be a subtraction. */
export function callableName(tool: string): string {
  return toolAliases([tool]).get(tool) ?? tool;
}

async function instructions({ name, folder, body, scripts }: Skill): Promise<string> {
  const files = (await listFiles(folder)).filter((file) => !SKILL_FILE.test(file));
  const notes = [
    `This skill's folder is ${folder}`,
    files.length > 0 &&
      `To read one of its files, call tools.skills.${callableName(name)}({ file }): ${files.join(", ")}`,
    scripts.length > 0 &&
      `To run one of its scripts, call tools.skills.${callableName(runnerName(name))}({ script, args, stdin, cwd }). ` +
        "To work on the user's files, give the absolute path of their folder as cwd. Without it, the script runs in the skill's folder.",
  ];
  return [body, "---", ...notes].filter(Boolean).join("\n\n");
}

async function readSkillFile({ folder }: Skill, file: string): Promise<CallToolResult> {
  try {
    const bytes = await readSkillBytes(await fileInside(folder, file));
    const mimeType = imageTypeOf(bytes);
    return mimeType
      ? { content: [{ type: "image", mimeType, data: bytes.toString("base64") }] }
      : textResult(skillTextOf(bytes));
  } catch (error) {
    const files = (await listFiles(folder)).join(", ");
    throw new Error(`Cannot read ${file}: ${explainFileError(error)}\nThe skill's files: ${files}`);
  }
}

/** The skill's own name and description, so that any client's list of tools is also the list of skills. */
function reader(skill: Skill): SkillTool {
  const input = z.object({
    file: z.string().optional().describe("One of the skill's files. Leave it out to get the instructions."),
  });
  return {
    definition: {
      name: skill.name,
      description: skill.description,
      inputSchema: inputSchemaOf(input),
      annotations: { readOnlyHint: true, openWorldHint: false },
      _meta: { [SKILL_META]: true },
    },
    async call(args): Promise<CallToolResult> {
      const { file } = parseArguments(input, args);
      return file ? readSkillFile(skill, file) : textResult(await instructions(skill));
    },
  };
}

/** This server does not know which folder a chat works in, so a relative path could only be guessed at. */
async function checkFolder(cwd: string): Promise<void> {
  if (!isAbsolute(cwd)) throw new Error("cwd must be an absolute path, such as a workspace's root.");
  if (!(await stat(cwd).catch(() => undefined))?.isDirectory())
    throw new Error(`cwd must be a folder, and ${cwd} is not one.`);
}

/** One for each skill, so that allowing one skill's scripts does not allow another's. */
function runner(skill: Skill, variables: Record<string, string>): SkillTool {
  const input = z.object({
    script: z.enum(skill.scripts),
    args: z.array(z.string()).default([]).describe("Passed as they are: there is no shell."),
    stdin: z.string().default("").describe("Text for the script's standard input."),
    cwd: z
      .string()
      .optional()
      .describe("The absolute path of the folder to run in. By default, the skill's."),
  });
  return {
    definition: {
      name: runnerName(skill.name),
      description: `Run a script as the ${skill.name} skill instructs. Gives its stdout; read the skill first.`,
      inputSchema: inputSchemaOf(input),
      annotations: { readOnlyHint: false, destructiveHint: true },
    },
    async call(args, signal): Promise<CallToolResult> {
      const run = parseArguments(input, args);
      if (run.cwd !== undefined) await checkFolder(run.cwd);
      const { stdout, stderr, failure } = await runScript(skill.folder, { ...run, variables }, signal);
      // Stdout alone stays parseable, for scripts that print JSON.
      const parts = [failure, stdout, stderr && `stderr:\n${stderr}`].flatMap((part) => part || []);
      return { ...textResult(...parts), isError: failure !== undefined };
    },
  };
}

export function toolsOf(skill: Skill, variables: Record<string, string>): SkillTool[] {
  return skill.scripts.length > 0 ? [reader(skill), runner(skill, variables)] : [reader(skill)];
}
