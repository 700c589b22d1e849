import * as z from "zod";
import { notice } from "../../i18n/notice.ts";
import { ServerFailure, toFailure } from "../failure.ts";
import type { ServerSettings } from "../server-settings.ts";

export const routeSchema = z.object({
  url: z.string(),
  transport: z.enum(["streamable-http", "sse"]),
  /** Whether to ask for protocol 2026-07-28 before falling back on `initialize`. */
  probe: z.boolean(),
});
/** One way to talk to a server. */
export type Route = z.infer<typeof routeSchema>;

const GATEWAY_SSE_PATH = /\/api\/v2\/sse\/(?=[^/]+\/?$)/;
const GATEWAY_PATH = /\/api\/v2\/(mcp|sse)\/[^/]+\/?$/;
const GATEWAY_UNKNOWN_SERVER_CODES = [-32001, -32002];

/** MCP-Gateway's stream never names its endpoint, and its `/mcp/` URL serves the same server. */
export function endpointTimeoutMs({ pathname }: URL): number {
  return GATEWAY_SSE_PATH.test(pathname) ? 1500 : 10_000;
}

function withPath(address: string, change: (path: string) => string): string {
  const url = new URL(address);
  url.pathname = change(url.pathname);
  return url.href;
}

/** The chosen transport goes first. The other is still tried, since lists often name the wrong one. */
function routesFor(url: string, transport: ServerSettings["transport"]): Route[] {
  const httpUrl = withPath(url, (path) => path.replace(GATEWAY_SSE_PATH, "/api/v2/mcp/"));
  // Some older servers answer the probe with a 500, or not at all.
  const http = [true, false].map((probe): Route => ({ url: httpUrl, transport: "streamable-http", probe }));
  const sse: Route = { url, transport: "sse", probe: false };
  const sseFirst = transport === "sse" || (transport === "auto" && /\/sse\/?$/.test(new URL(url).pathname));
  return sseFirst ? [sse, ...http] : [...http, sse];
}

/** Failures that another route would only repeat. */
function isFinal({ facts, notice: { key } }: ServerFailure): boolean {
  const { kind, needs, status } = facts;
  return (
    kind === "unreachable" ||
    needs !== undefined ||
    status === 401 ||
    status === 429 ||
    key === "serverSilent"
  );
}

function forGateway(failure: ServerFailure, { url }: Route): ServerFailure {
  const unknown = GATEWAY_UNKNOWN_SERVER_CODES.includes(failure.facts.status ?? 0);
  if (!unknown || !GATEWAY_PATH.test(new URL(url).pathname)) return failure;
  return new ServerFailure(notice("serverUnknownToGateway", failure.notice.args[1] ?? ""), failure.facts);
}

async function tryEach<Link>(routes: Route[], open: (route: Route) => Promise<Link>): Promise<Link> {
  let reported: ServerFailure | undefined;
  for (const route of routes) {
    try {
      return await open(route);
    } catch (error) {
      const failure = forGateway(toFailure(error), route);
      // An error in the protocol's own words shows that this was the right route.
      if (isFinal(failure) || failure.facts.kind === "answered") throw failure;
      if (!route.probe) reported ??= failure;
    }
  }
  throw reported;
}

/** Opens the first route that works, starting with the one that worked last time. */
export async function findRoute<Link>(
  { url, transport }: ServerSettings,
  known: Route | undefined,
  open: (route: Route) => Promise<Link>,
): Promise<Link> {
  try {
    if (known) return await open(known);
  } catch (error) {
    if (isFinal(toFailure(error))) throw error;
  }
  try {
    return await tryEach(routesFor(url, transport), open);
  } catch (error) {
    // Browsers hide where a redirect points. Nearly always it adds or drops a final slash.
    if (toFailure(error).facts.kind !== "redirected") throw error;
    const toggled = withPath(url, (path) => (path.endsWith("/") ? path.slice(0, -1) : `${path}/`));
    return tryEach(routesFor(toggled, transport), open).catch((second: unknown) => {
      throw isFinal(toFailure(second)) ? second : error;
    });
  }
}
