import type { Backend } from "../backend/backend.ts";
import type { Endpoint } from "./endpoint.ts";
import { SignInEndpoint } from "./sign-in-endpoint.ts";
import { SseEndpoint } from "./sse-endpoint.ts";
import { StreamableEndpoint } from "./streamable-endpoint.ts";

export interface Endpoints {
  mcp: Endpoint;
  sse: Endpoint;
  /** Only a relayed server has one. */
  signIn?: Pick<Endpoint, "serve">;
}

export function endpointsOf(backend: Backend): Endpoints {
  const { remote } = backend;
  return {
    mcp: new StreamableEndpoint(backend),
    sse: new SseEndpoint(backend),
    ...(remote && { signIn: new SignInEndpoint(remote, () => backend.restart()) }),
  };
}
