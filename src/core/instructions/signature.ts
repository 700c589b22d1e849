import type { Tool, ToolServer } from "../mcp/types.ts";
import { readSchema } from "./read-schema.ts";
import { type Alias, fieldsOf, type Shape } from "./shape.ts";

/** A signature is written at the first of these depths at which it is short enough. */
const DEPTHS = [12, 6, 4, 3, 2, 1];
const MAX_LENGTH = 4000;

export function toolPath(server: ToolServer, tool: Tool): string {
  return `tools.${server.alias}.${tool.alias}`;
}

export function propertyKey(name: string): string {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name) ? name : JSON.stringify(name);
}

/** Adds the aliases that it mentions to `used`. */
function writeType(shape: Shape, depth: number, used: Set<Alias>): string {
  const operand = (inner: Shape, innerDepth: number): string => {
    const text = writeType(inner, innerDepth, used);
    return "members" in inner ? `(${text})` : text;
  };
  switch (shape.kind) {
    case "named":
      return shape.name;
    case "literal":
      return shape.json;
    case "alias":
      used.add(shape);
      return shape.name;
    case "array":
      return `${operand(shape.item, depth)}[]`;
    case "tuple":
      return `[${shape.items.map((item) => writeType(item, depth, used)).join(", ")}]`;
    case "union":
      return [...new Set(shape.members.map((member) => writeType(member, depth, used)))].join(" | ");
    case "intersection":
      return shape.members.map((member) => operand(member, depth)).join(" & ");
    case "object": {
      if (depth === 0) return "object";
      const entries = shape.fields.map(
        ({ name, optional, shape }) =>
          `${propertyKey(name)}${optional ? "?" : ""}: ${writeType(shape, depth - 1, used)}`,
      );
      if (shape.values) entries.push(`[key: string]: ${writeType(shape.values, depth - 1, used)}`);
      return entries.length > 0 ? `{ ${entries.join("; ")} }` : "object";
    }
  }
}

/** TypeScript for one call, with references resolved. A type that contains itself is declared on a later line. */
export function toolSignature(server: ToolServer, tool: Tool): string {
  const names = new Set<string>();
  const input = readSchema(tool.inputSchema, names);
  const output = readSchema(tool.outputSchema, names);
  const optional = fieldsOf(input).every((field) => field.optional) && input.kind !== "union";
  let text = "";
  for (const depth of DEPTHS) {
    const used = new Set<Alias>();
    const args = `args${optional ? "?" : ""}: ${writeType(input, depth, used)}`;
    text = `${toolPath(server, tool)}(${args}): Promise<{ text: string; data: ${writeType(output, depth, used)} }>`;
    for (const alias of used) text += `\ntype ${alias.name} = ${writeType(alias.target, depth, used)}`;
    if (text.length <= MAX_LENGTH) break;
  }
  return text;
}

function placeholder(shape: Shape, depth: number): string {
  if (depth === 0) return "null";
  switch (shape.kind) {
    case "named":
      return { string: '""', number: "0", boolean: "false" }[shape.name] ?? "null";
    case "literal":
      return shape.json;
    case "alias":
      return placeholder(shape.target, depth - 1);
    case "array":
      return `[${placeholder(shape.item, depth - 1)}]`;
    case "tuple":
      return `[${shape.items.map((item) => placeholder(item, depth - 1)).join(", ")}]`;
    case "union":
      return shape.members[0] ? placeholder(shape.members[0], depth) : "null";
    default: {
      const required = fieldsOf(shape).filter((field) => !field.optional);
      const entries = required.map(
        (field) => `${propertyKey(field.name)}: ${placeholder(field.shape, depth - 1)}`,
      );
      return entries.length > 0 ? `{ ${entries.join(", ")} }` : "{}";
    }
  }
}

/** A call with a blank for each required argument. */
export function callTemplate(server: ToolServer, tool: Tool): string {
  const args = placeholder(readSchema(tool.inputSchema), 5);
  return `await ${toolPath(server, tool)}(${args.startsWith("{") ? args : "{}"})`;
}
