import { clip } from "../lib/clip.ts";
import { sendable } from "../lib/sendable.ts";
import { shareOut } from "../lib/share-out.ts";
import type { Manifest, Tool, ToolServer } from "../mcp/types.ts";
import { defuse } from "../protocol/write.ts";
import { perTool } from "./per-tool.ts";
import { readSchema } from "./read-schema.ts";
import { type Field, fieldsOf, type Shape } from "./shape.ts";
import { propertyKey, toolPath } from "./signature.ts";
import { isSkill, summarise } from "./summary.ts";

const MAX_TOKENS = 8000;
const MAX_CHOICES = 6;
const MAX_LITERAL = 60;
/** Thousands of names teach the model no more than a few hundred. */
const SAMPLE_CHARACTERS = 6000;

const LEGEND =
  "Tools (? marks an optional parameter, [] an array, {} an object; no type means a string or any value):";
const NAMES_LEGEND = "Tools (too many to explain here, so use toolDocs.describe before you first call one):";
const SAMPLE_LEGEND = 'Tools (too many to list here, so find them with await toolDocs.search("words")):';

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

/** Each server with the number of its tools, and as many of their names as fit. */
function writeSample(manifest: Manifest, room: number): string {
  const lines = manifest
    .filter(({ tools }) => tools.length > 0)
    .map(
      ({ alias, tools }) =>
        `\ntools.${alias} has ${tools.length}: ${tools.map((tool) => tool.alias).join(", ")}`,
    );
  const shares = shareOut(
    lines.map((line) => line.length),
    Math.min(room, SAMPLE_CHARACTERS),
  );
  const shown = lines.map((line, index) => {
    const share = shares[index] ?? 0;
    if (line.length <= share) return line;
    const end = line.lastIndexOf(" ", share - 2);
    return end > line.indexOf(":") ? `${line.slice(0, end)} …` : "";
  });
  return shown.join("");
}

/** With the blank line before it, in the most detail that `room` allows. */
export function writeDirectory(manifest: Manifest, room: number): string {
  const name = (server: ToolServer, tool: Tool): string => `${toolPath(server, tool)}(…)`;
  // A skill's name does not say when to use it, so skills are the last to lose their description.
  const skillOrName = (server: ToolServer, tool: Tool): string =>
    (isSkill(server, tool) ? directoryLine : name)(server, tool);
  const levels = [
    [LEGEND, directoryLine],
    [NAMES_LEGEND, skillOrName],
    [NAMES_LEGEND, name],
  ] as const;
  for (const [legend, line] of levels) {
    const list = manifest.flatMap((server) => server.tools.map((tool) => line(server, tool))).join("\n");
    if (list.length > room || estimateTokens(list) > MAX_TOKENS) continue;
    const text = `\n\n${legend}\n${defuse(sendable(list))}`;
    if (text.length <= room) return text;
  }
  const heading = `\n\n${SAMPLE_LEGEND}`;
  return heading.length <= room ? heading + writeSample(manifest, room - heading.length) : "";
}
