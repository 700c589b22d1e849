import type { JsonObject, Manifest, Tool, ToolResult, ToolServer } from "../mcp/types.ts";

export interface RunRequest {
  /** Without fences. */
  code: string;
  /** Only what the tab may use. */
  manifest: Manifest;
  /** The JSON of the conversation's `state`. */
  state: string;
  readResult(id: string): Promise<string | undefined>;
  /**
   * Rights, approval and the MCP call happen behind this. A rejection reaches the script as an Error with its
   * message, and with the tool's signature added if its name is "InvalidArguments".
   */
  callTool(call: {
    server: ToolServer;
    tool: Tool;
    args: JsonObject;
    signal: AbortSignal;
  }): Promise<ToolResult>;
  listResources(server: ToolServer, signal: AbortSignal): Promise<unknown>;
  readResource(server: ToolServer, uri: string, signal: AbortSignal): Promise<unknown>;
  signal: AbortSignal;
}

export interface Media {
  mimeType: string;
  /** Base64. */
  data: string;
}

export interface BlockOutcome {
  status: "ok" | "error" | "stopped";
  /** For the model, uncut. */
  text: string;
  state: string;
  media: Media[];
}
