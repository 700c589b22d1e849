import {
  type JSONRPCRequest,
  ProtocolError,
  ProtocolErrorCode,
  type Result,
  Server,
} from "@modelcontextprotocol/server";
import type { Backend } from "../backend/backend.ts";
import { GATEWAY_INFO, NO_TIMEOUT } from "../backend/connect.ts";
import type { Ask } from "../backend/questions.ts";
import { progressTo } from "./progress.ts";
import type { Rounds } from "./rounds.ts";
import { offeredTools, refuseIfWithheld } from "./tools.ts";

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

/**
 * The server that one client talks to. It has its own request ids and protocol version, and passes the
 * work on to the shared backend.
 */
export async function createRelay(backend: Backend, { handshake, rounds }: RelayOptions): Promise<Server> {
  const upstream = await backend.client();
  const ownMethods = await backend.ownMethods();
  // Logs and tasks are left out: a shared process would show one client's to all.
  const { tools, prompts, resources, completions, experimental } = upstream.getServerCapabilities() ?? {};
  const relay = new Server(upstream.getServerVersion() ?? GATEWAY_INFO, {
    instructions: handshake ? await backend.instructions() : undefined,
    capabilities: {
      ...(tools && { tools: { listChanged: true } }),
      ...(prompts && { prompts: { listChanged: true } }),
      ...(resources && { resources: { ...resources, listChanged: true } }),
      ...(completions && { completions }),
      ...(backend.remote && { experimental }),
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
      return backend.request(request, { signal }).then((page) => offeredTools(page, backend.filter));
    if (method === "tools/call") refuseIfWithheld(params?.name, backend.filter);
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
