import { z } from "zod";
import { FOLDER_LIMITS } from "../limits.ts";
import { folderTool } from "./tool.ts";

const { commandSeconds, backgroundSeconds } = FOLDER_LIMITS;
const id = z.string().describe("As run gave it.");

export const run = folderTool({
  name: "run",
  effect: "command",
  description:
    "Run a shell command, giving its output and exitCode. A command that fails is a result, not an error. " +
    "In the sandbox it writes only in the folder and $TMPDIR, cannot write .git, and has no network. " +
    "Undo does not cover it.",
  input: {
    command: z.string().min(1).max(30_000),
    cwd: z.string().default(".").describe("From the folder's root."),
    stdin: z.string().optional(),
    timeoutSeconds: z
      .number()
      .positive()
      .max(86_400)
      .optional()
      .describe(`${commandSeconds} by default; ${backgroundSeconds} in the background.`),
    background: z.boolean().optional().describe("Gives an id at once, for poll and stop."),
    sandbox: z
      .boolean()
      .optional()
      .describe("False for a command that needs more. The user is then always asked."),
  },
  preview: (args, context) => context.commands.preview(args, context),
  call: (args, context) => context.commands.run(args, context),
});

export const poll = folderTool({
  name: "poll",
  effect: "read",
  description: "Get a background command's new output, and its exitCode once it has ended.",
  input: {
    id,
    waitSeconds: z.number().min(0).max(600).default(0).describe("How long to wait for it to end."),
  },
  call: ({ id, waitSeconds }, context) => context.commands.poll(id, waitSeconds, context),
});

export const stop = folderTool({
  name: "stop",
  effect: "stop",
  description: "Stop a background command and all that it started.",
  input: { id },
  call: ({ id }, { commands }) => commands.stop(id),
});
