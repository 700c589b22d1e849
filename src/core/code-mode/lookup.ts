import { distance } from "fastest-levenshtein";
import { directoryLine } from "../instructions/directory.ts";
import { callTemplate, toolPath, toolSignature } from "../instructions/signature.ts";
import { clip } from "../lib/clip.ts";
import type { JsonObject, Manifest, Tool, ToolServer } from "../mcp/types.ts";
import { NamedError } from "./named-error.ts";

const MAX_MATCHES = 15;
const MAX_NAME = 100;

export interface Entry {
  server: ToolServer;
  tool: Tool;
}

export function entriesOf(manifest: Manifest): Entry[] {
  return manifest.flatMap((server) => server.tools.map((tool) => ({ server, tool })));
}

function wordsOf(text: string): string[] {
  return (
    text
      .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? []
  );
}

/** From 0 for the same name but for case and punctuation, to 1.25. Shared words count, as in `list` for `list_files`. */
function unlikeness(wanted: string, name: string): number {
  const [a, b] = [wordsOf(wanted), wordsOf(name)];
  const spelling = distance(a.join(""), b.join("")) / Math.max(a.join("").length, b.join("").length, 1);
  return spelling === 0 || a.every((word) => b.includes(word)) ? spelling / 2 : spelling + 0.25;
}

function unknownTool(manifest: Manifest, serverName: string, toolName: string): Error {
  const [server, tool] = [clip(serverName, MAX_NAME), clip(toolName, MAX_NAME)];
  const [nearest, ...others] = entriesOf(manifest)
    .map((entry) => {
      const score = unlikeness(tool || server, entry.tool.alias) + unlikeness(server, entry.server.alias) / 4;
      return { ...entry, score };
    })
    .sort((a, b) => a.score - b.score);
  const missing = `${["tools", server, tool].filter(Boolean).join(".")} is not a tool that is enabled here.`;
  if (!nearest) return new NamedError("UnknownTool", `${missing} No tools are.`);
  const runnersUp = others.slice(0, 2).map((entry) => toolPath(entry.server, entry.tool));
  const more = `Others: ${[...runnersUp, 'await toolDocs.search("words")'].join(", ")}`;
  return new NamedError(
    "UnknownTool",
    `${missing} The nearest is:\n${toolSignature(nearest.server, nearest.tool)}\n${more}`,
  );
}

/** Takes a tool's own name as well as its alias, since descriptions mention tools by name. */
export function findTool(manifest: Manifest, serverAlias: string, name: string): Entry {
  const server = manifest.find(({ alias }) => alias === serverAlias);
  const tool =
    server?.tools.find(({ alias }) => alias === name) ?? server?.tools.find((tool) => tool.name === name);
  if (!server || !tool) throw unknownTool(manifest, serverAlias, name);
  return { server, tool };
}

export function findResourceServer(manifest: Manifest, alias: string): ToolServer {
  const servers = manifest.filter((server) => server.hasResources);
  const server = servers.find((candidate) => candidate.alias === alias);
  if (server) return server;
  const known = servers.map((candidate) => `"${candidate.alias}"`).join(", ") || "none";
  throw new NamedError(
    "UnknownServer",
    `"${clip(alias, MAX_NAME)}" is not a server with resources. Those are: ${known}.`,
  );
}

/** `ref` is `tools.s.t`, `s.t`, a `t` that only one server has, or a server. */
export function describeTool(manifest: Manifest, ref: string): JsonObject {
  const wanted = ref.trim().replace(/\([^()]*\)$/, "");
  const matches = entriesOf(manifest).filter(({ server, tool }) =>
    [toolPath(server, tool), `${server.alias}.${tool.alias}`, tool.alias, tool.name].includes(wanted),
  );
  const whole = manifest.find(({ alias }) => alias === wanted.replace(/^tools\./, ""));
  if (whole && matches.length !== 1) {
    const { alias, instructions, tools } = whole;
    return { name: `tools.${alias}`, instructions, tools: tools.map((tool) => tool.alias) };
  }
  const [first = "", ...rest] = wanted.replace(/^tools\./, "").split(".");
  const { server, tool } = (matches.length === 1 && matches[0]) || findTool(manifest, first, rest.join("."));
  return {
    name: toolPath(server, tool),
    description: tool.description,
    signature: toolSignature(server, tool),
    template: callTemplate(server, tool),
    inputSchema: tool.inputSchema,
    outputSchema: tool.outputSchema,
  };
}

/** Directory lines, best first. A word counts for more in a tool's name than in its description. */
export function searchTools(manifest: Manifest, query: string): string[] {
  const words = wordsOf(clip(query, 500));
  return entriesOf(manifest)
    .map(({ server, tool }) => {
      const [name, description] = [
        `${server.alias} ${tool.alias}`.toLowerCase(),
        tool.description.toLowerCase(),
      ];
      const score = words.reduce(
        (sum, word) => sum + (name.includes(word) ? 3 : Number(description.includes(word))),
        0,
      );
      return { server, tool, score };
    })
    .filter(({ score }) => score > 0 || words.length === 0)
    .sort((a, b) => b.score - a.score)
    .slice(0, MAX_MATCHES)
    .map(({ server, tool }) => directoryLine(server, tool));
}
