import type { JsonObject, Manifest, Tool, ToolResult, ToolServer } from "../mcp/types.ts";

export interface ToolCall {
  server: ToolServer;
  tool: Tool;
  args: JsonObject;
  signal: AbortSignal;
  /** While a call waits, it has not left for the server. One that ends so is reported as not run. */
  waiting?(waits: boolean): void;
}

export interface RunRequest {
  /** The block: its code, then its text sections. */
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
  callTool(call: ToolCall): Promise<ToolResult>;
  listResources(server: ToolServer, signal: AbortSignal): Promise<unknown>;
  readResource(server: ToolServer, uri: string, signal: AbortSignal): Promise<unknown>;
  signal: AbortSignal;
}

export interface Attachment {
  name: string;
  mimeType: string;
  /** Base64. */
  data: string;
}

export interface Media extends Attachment {
  /** Returned or logged; handed to a tool or kept in `state`; or neither, so that the model cannot see it. */
  fate: "returned" | "used" | "dropped";
}

/** What a call gave, with the call as its label. */
export interface Fetched {
  label: string;
  text: string;
}

export interface BlockOutcome {
  status: "ok" | "error" | "stopped";
  /** For the model, uncut. */
  text: string;
  state: string;
  media: Media[];
  /** After an error, so that the model need not fetch it again. */
  fetched?: Fetched[];
}
