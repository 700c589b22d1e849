import type { CallToolResult, Tool } from "@modelcontextprotocol/server";
import { z } from "zod";
import {
  type CallMeta,
  type Effect,
  FOLDER_META,
  type Preview,
} from "../../../../core/workspace/protocol.ts";
import { inputSchemaOf, parseArguments, textResult } from "../../define-tool.ts";
import type { ChangeRequest, Changes } from "../changes/changes.ts";
import type { Plan } from "../changes/plan.ts";
import type { Commands } from "../commands/commands.ts";
import type { Folder } from "../paths/folder.ts";

export interface CallContext extends CallMeta {
  folder: Folder;
  changes: Changes;
  commands: Commands;
  signal: AbortSignal;
  report(seconds: number, message: string): void;
}

export interface FolderTool {
  definition: Tool;
  effect: Effect;
  call(args: unknown, context: CallContext): Promise<CallToolResult>;
  preview(args: unknown, context: CallContext): Promise<Preview>;
}

interface Described<Shape extends z.ZodRawShape> {
  name: string;
  description: string;
  input: Shape;
}

type Handler<Shape extends z.ZodRawShape, Outcome> = (
  args: z.output<z.ZodObject<Shape, z.core.$strict>>,
  context: CallContext,
) => Promise<Outcome>;

export const pathInput = z.string().min(1).describe("From the folder's root.");

/** An argument that is not declared is refused: `replaceAll` or `append`, passed over, would do harm. */
export function folderTool<Shape extends z.ZodRawShape>(
  spec: Described<Shape> & {
    effect: Effect;
    call: Handler<Shape, CallToolResult>;
    preview?: Handler<Shape, Preview>;
  },
): FolderTool {
  const { name, description, effect } = spec;
  const input = z.strictObject(spec.input);
  return {
    definition: {
      name,
      description,
      inputSchema: inputSchemaOf(input),
      annotations: { readOnlyHint: effect === "read", openWorldHint: effect === "command" },
    },
    effect,
    call: async (args, context) => spec.call(parseArguments(input, args), context),
    async preview(args, context): Promise<Preview> {
      if (!spec.preview)
        throw new Error(`${name} changes no file and starts no command, so it has no preview.`);
      return spec.preview(parseArguments(input, args), context);
    },
  };
}

/** The preview and the call come from the same plan, so they cannot differ. */
export function changeTool<Shape extends z.ZodRawShape>(
  spec: Described<Shape> & { plan: Handler<Shape, Plan> },
): FolderTool {
  const request = (...[args, context]: Parameters<typeof spec.plan>): ChangeRequest => ({
    call: JSON.stringify([spec.name, args]),
    plan: () => spec.plan(args, context),
    expect: context.expect,
    signal: context.signal,
  });
  return folderTool({
    ...spec,
    effect: "change",
    preview: (args, context) => context.changes.preview(request(args, context)),
    async call(args, context): Promise<CallToolResult> {
      const { summary, meta } = await context.changes.make(request(args, context));
      return { ...textResult(summary), _meta: { [FOLDER_META]: meta } };
    },
  });
}
