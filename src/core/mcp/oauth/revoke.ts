import {
  assertSecureTokenEndpoint,
  type FetchLike,
  selectClientAuthMethod,
} from "@modelcontextprotocol/client";
import * as z from "zod";
import type { Grant } from "./grant.ts";

const REVOKE_TIMEOUT_MS = 5000;

const metadataSchema = z.object({
  revocation_endpoint: z.string(),
  token_endpoint_auth_methods_supported: z.array(z.string()).default([]),
});

/** Withdraws both tokens at the service (RFC 7009), if it offers that. The SDK has no call for it. */
export async function revoke({ discovery, client, tokens }: Grant, send: FetchLike): Promise<void> {
  const metadata = metadataSchema.safeParse(discovery.authorizationServerMetadata).data;
  if (!metadata) return;
  const endpoint = assertSecureTokenEndpoint(metadata.revocation_endpoint);
  const { client_id, client_secret = "" } = client;
  const method = selectClientAuthMethod(client, metadata.token_endpoint_auth_methods_supported);
  const headers: Record<string, string> =
    method === "client_secret_basic"
      ? { authorization: `Basic ${btoa(`${client_id}:${client_secret}`)}` }
      : {};
  const signal = AbortSignal.timeout(REVOKE_TIMEOUT_MS);
  for (const token of [tokens.refresh_token, tokens.access_token]) {
    if (!token) continue;
    const body = new URLSearchParams({ token, client_id });
    if (method === "client_secret_post") body.set("client_secret", client_secret);
    await (await send(endpoint, { method: "POST", headers, body, signal, redirect: "error" })).text();
  }
}
