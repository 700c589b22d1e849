import {
  type JSONRPCRequest,
  type ProgressCallback,
  ProtocolError,
  ProtocolErrorCode,
  type Result,
  Server,
  type ServerContext,
} from "@modelcontextprotocol/server";
import { isRecord } from "../../../core/lib/own.ts";
import { FOLDER_META } from "../../../core/workspace/protocol.ts";
import { type Backend, NO_TIMEOUT } from "../backend/backend.ts";
import { GATEWAY_INFO } from "../backend/connect.ts";
import type { Ask } from "../backend/questions.ts";
import type { Rounds } from "./rounds.ts";

const MAY_ASK = ["tools/call", "prompts/get", "resources/read"];
const RELAYED = [
  ...MAY_ASK,
  "tools/list",
  "prompts/list",
  "resources/list",
  "resources/templates/list",
  "completion/complete",
];

interface RelayOptions {
  /** Whether the client will read the instructions, which may take work to write. */
  handshake: boolean;
  /** Given for clients of protocol 2026-07-28. */
  rounds?: Rounds;
}

/** A server that passed for a folder would be shown arguments before the user has allowed the call. */
function withoutFolderMarks(list: Result): Result {
  for (const tool of Array.isArray(list.tools) ? list.tools : []) {
    if (isRecord(tool) && isRecord(tool._meta)) delete tool._meta[FOLDER_META];
  }
  return list;
}

function progressTo({ mcpReq }: ServerContext): ProgressCallback | undefined {
  const progressToken = mcpReq._meta?.progressToken;
  if (progressToken === undefined) return undefined;
  return (progress) => {
    // A client that has gone needs no progress.
    mcpReq
      .notify({ method: "notifications/progress", params: { ...progress, progressToken } })
      .catch(() => {});
  };
}

/**
 * The server that one client talks to. It has its own request ids and protocol version, and passes the
 * work on to the shared backend.
 */
export async function createRelay(backend: Backend, { handshake, rounds }: RelayOptions): Promise<Server> {
  const upstream = await backend.client();
  const ownMethods = await backend.ownMethods();
  // Logs and tasks are left out: a shared process would show one client's to all.
  const { tools, prompts, resources, completions } = upstream.getServerCapabilities() ?? {};
  const relay = new Server(upstream.getServerVersion() ?? GATEWAY_INFO, {
    instructions: handshake ? await backend.instructions() : undefined,
    capabilities: {
      ...(tools && { tools: { listChanged: true } }),
      ...(prompts && { prompts: { listChanged: true } }),
      ...(resources && { resources: { ...resources, listChanged: true } }),
      ...(completions && { completions }),
    },
  });

  function ifSupported(ask: Ask): Ask {
    if (relay.getClientCapabilities()?.elicitation) return ask;
    return () => Promise.reject(new Error("This client cannot show forms: it does not support elicitation."));
  }

  relay.fallbackRequestHandler = ({ method, params }: JSONRPCRequest, context): Promise<Result> => {
    if (!RELAYED.includes(method) && !ownMethods?.includes(method))
      throw new ProtocolError(ProtocolErrorCode.MethodNotFound, "Method not found");
    const request = { method, params: params && { ...params, task: undefined } };
    const { signal, send } = context.mcpReq;
    const onprogress = progressTo(context);
    if (method === "tools/list" && !ownMethods)
      return backend.request(request, { signal }).then(withoutFolderMarks);
    if (!MAY_ASK.includes(method)) return backend.request(request, { signal, onprogress });
    if (rounds) {
      return rounds.serve({ context, onprogress }, ({ ask, ...link }) =>
        backend.request(request, { ...link, asker: { client: relay, ask: ifSupported(ask) } }),
      );
    }
    const ask: Ask = (question, withdrawn) =>
      send(question, { signal: AbortSignal.any([signal, withdrawn]), timeout: NO_TIMEOUT });
    return backend.request(request, { signal, onprogress, asker: { client: relay, ask: ifSupported(ask) } });
  };
  return relay;
}
