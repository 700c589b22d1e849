import {
  type CallToolResult,
  ProtocolError,
  ProtocolErrorCode,
  type Tool,
} from "@modelcontextprotocol/server";
import { z } from "zod";
import { messageOf } from "./log.ts";

export function textResult(...parts: string[]): CallToolResult {
  return { content: parts.map((text) => ({ type: "text", text })) };
}

/** A failure is a result, so that the model gets to read it. */
export function failedResult(error: unknown): CallToolResult {
  return { ...textResult(messageOf(error)), isError: true };
}

export function inputSchemaOf(input: z.ZodType): Tool["inputSchema"] {
  return z.toJSONSchema(input, { io: "input" }) as Tool["inputSchema"];
}

export function parseArguments<Input extends z.ZodType>(input: Input, args: unknown): z.output<Input> {
  const parsed = input.safeParse(args ?? {});
  if (!parsed.success) throw new Error(`Invalid arguments:\n${z.prettifyError(parsed.error)}`);
  return parsed.data;
}

export function unknownTool(name: string, known: { definition: Tool }[]): ProtocolError {
  const names = known.map(({ definition }) => definition.name).join(", ");
  return new ProtocolError(
    ProtocolErrorCode.InvalidParams,
    `There is no tool "${name}". Use one of: ${names}.`,
  );
}
