import { clip, oneLine } from "../lib/clip.ts";
import type { Tool, ToolServer } from "../mcp/types.ts";

const MIN_CLAUSE = 24;
const MAX_CLAUSE = 90;
const MAX_SKILL = 1200;

/** Where a main clause is likely to end, and something that only qualifies it begins. */
const CLAUSE_END = /[;；，]|, (?:for|such|including|[a-z]+ing|this|which|helpful|as|or)\b| \(| [-–—] /g;
const SENTENCE_END = /(?<!\b(?:e\.g|i\.e|etc|vs))[.!?](?:\s|$)|[。！？]|\n\s*\n|\n(?=\s*[^\sa-z])/;

function firstClause(description: string, server: ToolServer): string {
  const start = description.trim().slice(0, 1000).replace(/^#+ /, "");
  const sentence = oneLine(start.split(SENTENCE_END, 1)[0] ?? "");
  // Servers made from an OpenAPI file put their own name ahead of every description.
  const label = `${server.alias} | `;
  const text = sentence.toLowerCase().startsWith(label) ? sentence.slice(label.length) : sentence;
  const end = [...text.matchAll(CLAUSE_END)].find((match) => match.index >= MIN_CLAUSE);
  const clause = clip(text.slice(0, end?.index), MAX_CLAUSE);
  return /\bDEPRECATED\b/.test(start) && !/deprecated/i.test(clause) ? `${clause} (deprecated)` : clause;
}

/** A model picks a skill by its whole description, and cannot use one without the path of its SKILL.md. */
function skillSummary(description: string): string {
  const text = clip(oneLine(description), MAX_SKILL);
  const pathLine = description.split("\n").find((line) => line.includes("SKILL.md"));
  return pathLine && !text.includes(oneLine(pathLine)) ? `${text} ${clip(oneLine(pathLine), 400)}` : text;
}

export function isSkill(server: ToolServer, tool: Tool): boolean {
  return /(^|_)skills(_|$)/.test(server.alias) || tool.description.includes("SKILL.md");
}

/** The part of a tool's description that goes into the directory, on one line. */
export function summarise(server: ToolServer, tool: Tool): string {
  return isSkill(server, tool) ? skillSummary(tool.description) : firstClause(tool.description, server);
}
