import { createHash, randomUUID } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { json, text } from "node:stream/consumers";
import { sendJson, serve } from "./mcp-http.ts";
import { Workshop } from "./mcp-workshop.ts";

interface Options {
  /** Show a page with the links `#allow` and `#deny`, instead of redirecting at once. */
  consentPage?: boolean;
  /** Replaces parts of the authorization server's metadata. */
  metadata?: Record<string, unknown>;
  /** Refuses every registration, for this reason. */
  refusal?: string;
  /** Refuses a request with an Origin, once its token has been accepted. */
  checksOrigin?: boolean;
}

/**
 * An MCP server behind OAuth 2.1, with its authorization server on another port. That one checks the
 * client, the redirect URI, PKCE and the resource, and each refresh token works once.
 */
export async function startOAuthServer({
  consentPage = false,
  metadata = {},
  refusal,
  checksOrigin,
}: Options = {}) {
  const workshop = new Workshop("2025-11-25");
  const redirectUris = new Map<string, string[]>();
  const codes = new Map<string, URLSearchParams>();
  /** Each with its scope. */
  const accessTokens = new Map<string, string>();
  const refreshTokens = new Map<string, string>();
  const state = {
    requiredScope: "read",
    serviceDown: false,
    /** `register`, `authorize`, `authorization_code`, `refresh_token` and `revoke`, as they succeed. */
    events: [] as string[],
    serviceHeaders: new Set<string>(),
  };

  function authorize(query: URLSearchParams, response: ServerResponse) {
    const target = query.get("redirect_uri") ?? "";
    if (!redirectUris.get(query.get("client_id") ?? "")?.includes(target))
      return response.writeHead(400).end();
    state.events.push("authorize");
    const code = randomUUID();
    codes.set(code, query);
    const back = (fields: object) =>
      `${target}?${new URLSearchParams({ ...fields, state: query.get("state") ?? "", iss: service.origin })}`;
    if (!consentPage) return response.writeHead(302, { location: back({ code }) }).end();
    response.writeHead(200, { "content-type": "text/html" }).end(`<!doctype html><title>Sign in</title>
      <a id="allow" href="${back({ code })}">Allow</a> <a id="deny" href="${back({ error: "access_denied" })}">Deny</a>`);
  }

  function grantedScope(form: URLSearchParams): string | undefined {
    const refreshToken = form.get("refresh_token") ?? "";
    const refreshed = refreshTokens.get(refreshToken);
    const asked = codes.get(form.get("code") ?? "");
    refreshTokens.delete(refreshToken);
    codes.delete(form.get("code") ?? "");
    if (form.get("resource") !== server.url) return undefined;
    const challenge = createHash("sha256")
      .update(form.get("code_verifier") ?? "")
      .digest("base64url");
    const proven =
      asked?.get("code_challenge") === challenge && asked.get("client_id") === form.get("client_id");
    return proven ? (asked.get("scope") ?? "") : refreshed;
  }

  function issueTokens(form: URLSearchParams, response: ServerResponse) {
    const scope = grantedScope(form);
    if (scope === undefined) return sendJson(response, 400, { error: "invalid_grant" });
    state.events.push(form.get("grant_type") ?? "");
    const tokens = { access_token: `access-${randomUUID()}`, refresh_token: `refresh-${randomUUID()}` };
    accessTokens.set(tokens.access_token, scope);
    refreshTokens.set(tokens.refresh_token, scope);
    sendJson(response, 200, { ...tokens, token_type: "Bearer", expires_in: 3600, scope });
  }

  async function handleService(request: IncomingMessage, response: ServerResponse) {
    for (const name of Object.keys(request.headers)) state.serviceHeaders.add(name);
    if (state.serviceDown) return response.writeHead(503).end();
    const { pathname, searchParams } = new URL(request.url!, service.origin);
    if (pathname === "/authorize") return authorize(searchParams, response);
    if (pathname === "/token") return issueTokens(new URLSearchParams(await text(request)), response);
    if (pathname === "/register") {
      if (refusal)
        return sendJson(response, 400, { error: "invalid_redirect_uri", error_description: refusal });
      const client = { ...((await json(request)) as { redirect_uris: string[] }), client_id: randomUUID() };
      redirectUris.set(client.client_id, client.redirect_uris);
      state.events.push("register");
      return sendJson(response, 201, client);
    }
    if (pathname === "/revoke") {
      const token = new URLSearchParams(await text(request)).get("token") ?? "";
      if (accessTokens.delete(token) || refreshTokens.delete(token)) state.events.push("revoke");
      return response.end();
    }
    if (pathname !== "/.well-known/oauth-authorization-server") return response.writeHead(404).end();
    sendJson(response, 200, {
      issuer: service.origin,
      authorization_endpoint: `${service.origin}/authorize`,
      token_endpoint: `${service.origin}/token`,
      registration_endpoint: `${service.origin}/register`,
      revocation_endpoint: `${service.origin}/revoke`,
      response_types_supported: ["code"],
      code_challenge_methods_supported: ["S256"],
      token_endpoint_auth_methods_supported: ["none"],
      authorization_response_iss_parameter_supported: true,
      ...metadata,
    });
  }

  function handleResource(request: IncomingMessage, response: ServerResponse) {
    if (request.url === "/resource") {
      return sendJson(response, 200, { resource: server.url, authorization_servers: [service.origin] });
    }
    const scope = accessTokens.get(request.headers.authorization?.replace("Bearer ", "") ?? "");
    if (scope && checksOrigin && request.headers.origin) {
      return sendJson(response, 403, {
        jsonrpc: "2.0",
        id: null,
        error: { code: -32000, message: "Invalid Origin" },
      });
    }
    if (scope?.split(" ").includes(state.requiredScope)) return workshop.handle(request, response);
    const [status, error] = scope === undefined ? [401, "invalid_token"] : [403, "insufficient_scope"];
    const challenge = `Bearer error="${error}", scope="${state.requiredScope}", resource_metadata="${server.origin}/resource"`;
    sendJson(response, status, { error }, { "www-authenticate": challenge });
  }

  const service = await serve(handleService);
  const server = await serve(handleResource);
  return Object.assign(state, {
    url: server.url,
    serviceOrigin: service.origin,
    /** Clear a map to let those tokens expire. */
    accessTokens,
    refreshTokens,
    /** By client id. Add one for a client that the user has registered. */
    redirectUris,
    stopService: service.stop,
    stop: async () => void (await Promise.all([server.stop(), service.stop()])),
  });
}
