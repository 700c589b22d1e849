import type { Notice } from "../i18n/notice.ts";

export type JsonObject = Record<string, unknown>;

export interface Tool {
  name: string;
  /** A valid identifier, unique on its server: the `t` of `tools.s.t`. */
  alias: string;
  description: string;
  inputSchema: JsonObject;
  outputSchema?: JsonObject;
  /** The server's own claim, which only counts where the user trusts its marks. */
  readOnly: boolean;
  /** The server says that the tool reaches outside, as a web search does. */
  openWorld?: boolean;
  /** Its `_meta`, which is the server's own claim too. */
  meta?: JsonObject;
}

export interface ToolServer {
  id: string;
  name: string;
  /** The `s` of `tools.s.t`. */
  alias: string;
  tools: Tool[];
  hasResources: boolean;
  hasPrompts?: boolean;
  /** What the server wants a model to know before it uses the tools, at any length. */
  instructions?: string;
}

/** Servers and their tools. It holds no URL and no header, so it may be shown to the model. */
export type Manifest = ToolServer[];

export interface ToolResult {
  content: JsonObject[];
  structuredContent?: unknown;
  isError?: boolean;
  /** For the client, not for the model. */
  _meta?: JsonObject;
}

export interface PromptArgument {
  name: string;
  title?: string;
  description: string;
  required: boolean;
}

export interface Prompt {
  name: string;
  title?: string;
  description: string;
  arguments: PromptArgument[];
}

export interface PromptMessage {
  role: "user" | "assistant";
  /** Parts as in a tool's result. */
  content: JsonObject[];
}

export interface CallProgress {
  progress: number;
  total?: number;
  message?: string;
}

/** A server's question to the user in the middle of a call. */
export interface FormRequest {
  message: string;
  requestedSchema: JsonObject;
}
export type FormAnswer =
  | { action: "accept"; content: Record<string, string | number | boolean | string[]> }
  | { action: "decline" | "cancel" };

export interface CallOptions {
  signal: AbortSignal;
  /** Sent with the request, beside its arguments. */
  _meta?: JsonObject;
  onProgress?(progress: CallProgress): void;
  /** `withdrawn` fires when the answer is no longer wanted: the server gave up, or the call is over. */
  onForm?(form: FormRequest, withdrawn: AbortSignal): Promise<FormAnswer>;
}

export interface ResourceList {
  resources: JsonObject[];
  resourceTemplates: JsonObject[];
}

export type TransportKind = "streamable-http" | "sse";

/**
 * A server stays `failed` until an attempt succeeds, through retries and restarts of the background, so
 * that its tools do not come and go in the instructions.
 */
export type ServerStatus =
  | { state: "idle" | "connecting" }
  | {
      state: "connected";
      protocolVersion: string;
      transport: TransportKind;
      signedIn: boolean;
      /** Entries of the server's list that were left out, having no name or a name already used. */
      skippedTools?: number;
    }
  | {
      state: "failed";
      cause: Notice;
      needs?: "sign-in" | "permission";
      /** The origin that lacks permission. It may be that of the sign-in service, not the server's. */
      origin?: string;
    };
