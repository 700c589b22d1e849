import { type JSONRPCRequest, type Result, Server, type ServerContext } from "@modelcontextprotocol/server";
import { isRecord } from "../../../core/lib/own.ts";
import type { McpHub } from "../../../core/mcp/hub.ts";
import { RELAY_KEY } from "../../../core/mcp/relayed.ts";
import type { CallOptions, JsonObject, ToolServer } from "../../../core/mcp/types.ts";
import { RAW_TOOLS } from "../../../core/mcp/wire/client.ts";
import { GATEWAY_INFO, NO_TIMEOUT } from "../backend/connect.ts";
import { progressTo } from "../relay/progress.ts";
import { RelayedError, toClientError } from "./errors.ts";

function optionsOf(context: ServerContext): CallOptions {
  const { signal, send, _meta: { progressToken, ..._meta } = {} } = context.mcpReq;
  return {
    signal,
    ...(Object.keys(_meta).length > 0 && { _meta }),
    onProgress: progressTo(context),
    onForm: async (form, withdrawn) => {
      const question = { method: "elicitation/create", params: { ...form } } as const;
      const { action, content = {} } = await send(question, { signal: withdrawn, timeout: NO_TIMEOUT });
      return action === "accept" ? { action, content } : { action };
    },
  };
}

/** Connects and lists, or throws why it cannot. Says whether the user is signed in. */
export async function reach(hub: McpHub, id: string): Promise<boolean> {
  const status = await hub.discover(id);
  if (status.state === "failed") throw new RelayedError(status.cause, status.needs === "sign-in");
  return status.state === "connected" && status.signedIn;
}

async function forward(
  hub: McpHub,
  id: string,
  { method, params }: JSONRPCRequest,
  options: CallOptions,
): Promise<Result> {
  const { _meta, ...fields }: JsonObject = params ?? {};
  if (method === "tools/call") {
    return {
      ...(await hub.call(
        id,
        String(fields.name),
        isRecord(fields.arguments) ? fields.arguments : {},
        options,
      )),
    };
  }
  const send = (): Promise<JsonObject> => hub.request(id, method, fields, options);
  if (!method.endsWith("/list")) return send();
  // A listing is safe to repeat, and the failure to report is that of the connection.
  const { [RAW_TOOLS]: tools, ...page } = await send().catch(() => reach(hub, id).then(send));
  return tools ? { ...page, tools } : page;
}

/** A server in this process that stands for a remote one, so that the gateway serves it as any other. */
export function createFront(
  hub: McpHub,
  { id, hasPrompts, hasResources, instructions }: ToolServer,
  signedIn: boolean,
): Server {
  const front = new Server(GATEWAY_INFO, {
    instructions,
    capabilities: {
      tools: { listChanged: true },
      ...(hasPrompts && { prompts: {} }),
      ...(hasResources && { resources: {} }),
      experimental: { [RELAY_KEY]: { signedIn } },
    },
  });
  front.fallbackRequestHandler = (request, context): Promise<Result> =>
    forward(hub, id, request, optionsOf(context)).catch((error: unknown) => {
      throw toClientError(error);
    });
  return front;
}
