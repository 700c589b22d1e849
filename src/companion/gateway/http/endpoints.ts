import type { Backend } from "../backend/backend.ts";
import type { RemoteServer } from "../remote/remote-server.ts";
import { type Endpoint, refusal } from "./endpoint.ts";
import { SignInEndpoint } from "./sign-in-endpoint.ts";
import { SseEndpoint } from "./sse-endpoint.ts";
import { StreamableEndpoint } from "./streamable-endpoint.ts";

export interface Endpoints {
  mcp: Endpoint;
  sse: Endpoint;
  /** Only a relayed server has one. */
  signIn?: Pick<Endpoint, "serve">;
}

function refusingLoops(endpoint: Endpoint, remote: RemoteServer): Endpoint {
  return {
    serve: async (incoming) =>
      remote.sent(incoming.request)
        ? refusal(400, "This URL is the gateway's own. Remove the entry from its config.")
        : endpoint.serve(incoming),
    close: () => endpoint.close(),
  };
}

export function endpointsOf(backend: Backend): Endpoints {
  const { remote } = backend;
  const [mcp, sse] = [new StreamableEndpoint(backend), new SseEndpoint(backend)];
  if (!remote) return { mcp, sse };
  const signIn = new SignInEndpoint(remote, () => backend.restart());
  return { mcp: refusingLoops(mcp, remote), sse: refusingLoops(sse, remote), signIn };
}
