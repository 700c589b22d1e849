import { clip } from "../lib/clip.ts";
import type { Manifest, Tool, ToolServer } from "../mcp/types.ts";
import { perTool } from "./per-tool.ts";
import { readSchema } from "./read-schema.ts";
import { type Field, fieldsOf, type Shape } from "./shape.ts";
import { propertyKey, toolPath } from "./signature.ts";
import { isSkill, summarise } from "./summary.ts";

const MAX_TOKENS = 8000;
const MAX_CHOICES = 6;
const MAX_LITERAL = 60;

/** Empty for a string, which is what a bare name means, and for what is unknown. */
function briefType(shape: Shape, depth: number): string {
  switch (shape.kind) {
    case "named":
      return shape.name === "number" || shape.name === "boolean" ? shape.name : "";
    case "literal":
      return clip(shape.json, MAX_LITERAL);
    case "alias":
      return shape.target.kind === "array" ? "[]" : "{}";
    case "array":
      return `[${briefType(shape.item, depth)}]`;
    case "tuple":
      return `[${shape.items.map((item) => briefType(item, 0) || "string").join(",")}]`;
    case "union": {
      const types = new Set(shape.members.map((member) => briefType(member, 0)).filter(Boolean));
      const takesText = shape.members.some((member) => member.kind === "named" && member.name === "string");
      if (takesText && types.size > 0) types.add("string");
      return [...types].slice(0, MAX_CHOICES).join("|") + (types.size > MAX_CHOICES ? "|…" : "");
    }
    default:
      return depth > 0
        ? `{${fieldsOf(shape)
            .map((field) => parameter(field, depth - 1))
            .join(",")}}`
        : "{}";
  }
}

function parameter({ name, optional, shape }: Field, depth: number): string {
  const type = briefType(shape, optional ? 0 : depth);
  return `${propertyKey(name)}${optional ? "?" : ""}${type && `:${type}`}`;
}

export const directoryLine = perTool((server, tool) => {
  const parameters = fieldsOf(readSchema(tool.inputSchema)).map((field) => parameter(field, 1));
  const args = parameters.length > 0 ? `{${parameters.join(",")}}` : "";
  return `${toolPath(server, tool)}(${args}) ${summarise(server, tool)}`.trimEnd();
});

/** Close to o200k on directories, with no tokenizer to ship: four ASCII characters a token, or one of another script. */
function estimateTokens(text: string): number {
  const ascii = text.replace(/[^\n -~]+/g, "").length;
  return ascii / 4 + (text.length - ascii);
}

export function writeDirectory(manifest: Manifest): { text: string; namesOnly: boolean } {
  const list = (line: (server: ToolServer, tool: Tool) => string): string =>
    manifest.flatMap((server) => server.tools.map((tool) => line(server, tool))).join("\n");
  const full = list(directoryLine);
  if (estimateTokens(full) <= MAX_TOKENS) return { text: full, namesOnly: false };
  const name = (server: ToolServer, tool: Tool): string => `${toolPath(server, tool)}(…)`;
  // A skill's name does not say when to use it, so skills are the last to lose their description.
  const text = list((server, tool) => (isSkill(server, tool) ? directoryLine : name)(server, tool));
  return { text: estimateTokens(text) <= MAX_TOKENS ? text : list(name), namesOnly: true };
}
