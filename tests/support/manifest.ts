import { readFileSync } from "node:fs";
import { join } from "node:path";
import { toolAliases } from "../../src/core/mcp/alias.ts";
import type { JsonObject, Manifest, Tool, ToolServer } from "../../src/core/mcp/types.ts";

export function makeTool(name: string, overrides: Partial<Tool> = {}): Tool {
  return {
    name,
    alias: name,
    description: "",
    inputSchema: { type: "object" },
    readOnly: true,
    ...overrides,
  };
}

export function makeServer(alias: string, tools: Tool[], hasResources = false): ToolServer {
  return { id: `id-${alias}`, name: alias, alias, tools, hasResources };
}

export function objectSchema(properties: JsonObject, required = Object.keys(properties)): JsonObject {
  return { type: "object", properties, required };
}

/** The tools that six public MCP servers list. */
export function readCatalogue(sharedFolder: string): Manifest {
  const json = readFileSync(join(sharedFolder, "data/tool-catalogue.json"), "utf8");
  return Object.entries<{ tools: Tool[] }>(JSON.parse(json)).map(([alias, { tools }]) => {
    const aliases = toolAliases(tools.map((tool) => tool.name));
    const withAliases = tools.map((tool) => makeTool(tool.name, { ...tool, alias: aliases.get(tool.name) }));
    return makeServer(alias, withAliases, alias === "everything");
  });
}
