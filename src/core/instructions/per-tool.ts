import type { Tool, ToolServer } from "../mcp/types.ts";

type ToolText = (server: ToolServer, tool: Tool) => string;

/** Instructions are built on the way of every send, while a tool's object only changes when it is listed anew. */
export function perTool(write: ToolText): ToolText {
  const known = new WeakMap<Tool, { serverAlias: string; text: string }>();
  return (server, tool) => {
    let entry = known.get(tool);
    if (entry?.serverAlias !== server.alias) {
      entry = { serverAlias: server.alias, text: write(server, tool) };
      known.set(tool, entry);
    }
    return entry.text;
  };
}
