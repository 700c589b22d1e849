import {
  auth,
  IssuerMismatchError,
  type OAuthClientProvider,
  RegistrationRejectedError,
  type StoredOAuthClientInformation,
} from "@modelcontextprotocol/client";
import { type Notice, notice } from "../../i18n/notice.ts";
import { quote, ServerFailure } from "../failure.ts";
import { isLoopback, reasonIn, summaryOf } from "../wire/http-failure.ts";
import type { Account } from "./account.ts";
import type { Grant } from "./grant.ts";

/** The browser's identity API. `launch` opens the sign-in window and resolves to where it was redirected. */
export interface Identity {
  redirectUrl: string;
  launch(url: string): Promise<string>;
}

/** For a service that does not register clients by itself: one that the user has registered there. */
export interface OwnClient {
  clientId: string;
  clientSecret?: string;
}

interface Flow extends Partial<Grant> {
  readonly state: string;
  verifier?: string;
  authorizationUrl?: URL;
}

/**
 * A service that ignores PKCE gives no sign of it, so it has to say that it does not. Only a 2025-03-26
 * server may publish no metadata at all, and that version demands PKCE of it.
 */
function requirePkce({ discovery }: Flow): void {
  const metadata = discovery?.authorizationServerMetadata;
  if (!metadata && !discovery?.resourceMetadata) return;
  if (!metadata) throw refusal(notice("serverHasNoSignIn"));
  if (!metadata.code_challenge_methods_supported?.includes("S256")) throw refusal(notice("serverNoPkce"));
}

/** A flow lives in memory and starts from nothing, so one that fails leaves an earlier sign-in as it was. */
function providerFor(flow: Flow, redirectUrl: string): OAuthClientProvider {
  const keep = (change: Partial<Flow>): void => void Object.assign(flow, change);
  return {
    redirectUrl,
    clientMetadata: {
      client_name: "Chat Plus",
      redirect_uris: [redirectUrl],
      grant_types: ["authorization_code", "refresh_token"],
      response_types: ["code"],
      token_endpoint_auth_method: "none",
    },
    state: () => flow.state,
    discoveryState: () => flow.discovery,
    saveDiscoveryState: (discovery) => keep({ discovery }),
    // The first step after discovery, and so before anything is registered.
    clientInformation: (context) => {
      requirePkce(flow);
      return flow.client && { issuer: context?.issuer, ...flow.client };
    },
    saveClientInformation: (client) => keep({ client }),
    tokens: () => undefined,
    saveTokens: (tokens) => keep({ tokens }),
    codeVerifier: () => flow.verifier ?? "",
    saveCodeVerifier: (verifier) => keep({ verifier }),
    redirectToAuthorization: (authorizationUrl) => keep({ authorizationUrl }),
  };
}

export function refusal(cause: Notice): ServerFailure {
  return new ServerFailure(cause, { kind: "refused", needs: "sign-in" });
}

/** Resolves to where the window was redirected in the end. */
export async function openWindow(url: URL | undefined, identity: Identity): Promise<string> {
  if (!url || !(url.protocol === "https:" || (url.protocol === "http:" && isLoopback(url)))) {
    throw refusal(notice("serverSignInInsecure"));
  }
  return identity.launch(url.href).catch((error: unknown) => {
    throw refusal(notice("serverSignInClosed", error instanceof Error ? error.message : String(error)));
  });
}

async function askUser({ authorizationUrl, state }: Flow, identity: Identity): Promise<URLSearchParams> {
  const answer = new URL(await openWindow(authorizationUrl, identity)).searchParams;
  if (answer.get("state") !== state) throw refusal(notice("serverSignInMismatch"));
  if (answer.has("code")) return answer;
  throw refusal(
    notice("serverSignInDenied", quote(answer.get("error_description") ?? answer.get("error") ?? "")),
  );
}

/** A 2025-03-26 server names no service. It publishes the metadata at its root, for an issuer below that. */
function isOwnIssuer(error: unknown, serverUrl: string): boolean {
  if (!(error instanceof IssuerMismatchError)) return false;
  const root = new URL("/", serverUrl).href;
  return error.expected === root && error.received?.startsWith(root) === true;
}

function explain(error: unknown, { client, discovery }: Flow, redirectUrl: string): ServerFailure {
  if (error instanceof ServerFailure) return error.facts.needs ? error : refusal(error.notice);
  if (discovery && !client) {
    const metadata = discovery.authorizationServerMetadata;
    if (!metadata) return refusal(notice("serverHasNoSignIn"));
    if (!metadata.registration_endpoint) return refusal(notice("serverHasNoRegistration", redirectUrl));
    if (error instanceof RegistrationRejectedError) {
      return refusal(
        notice("serverRefusesRegistration", summaryOf(error.status, reasonIn(error.body)), redirectUrl),
      );
    }
  }
  return refusal(
    notice("serverSignInFailed", quote(error instanceof Error ? error.message : String(error), 300)),
  );
}

/** Discovery, registration and the authorization code flow with PKCE. Only ever run on the user's click. */
export async function signIn(account: Account, identity: Identity, own?: OwnClient): Promise<void> {
  const { url, challenge } = account.record.value;
  const client: StoredOAuthClientInformation | undefined = own && {
    client_id: own.clientId,
    client_secret: own.clientSecret,
  };
  const flow: Flow = { state: crypto.randomUUID(), client };
  const provider = providerFor(flow, identity.redirectUrl);
  const options = {
    serverUrl: url,
    scope: challenge?.scope,
    resourceMetadataUrl: challenge?.resourceMetadataUrl ? new URL(challenge.resourceMetadataUrl) : undefined,
    fetchFn: account.fetch,
  };
  try {
    await auth(provider, options).catch((error: unknown) => {
      if (!isOwnIssuer(error, url)) throw error;
      return auth(provider, { ...options, skipIssuerMetadataValidation: true });
    });
    const answer = await askUser(flow, identity);
    await auth(provider, {
      ...options,
      authorizationCode: answer.get("code") ?? "",
      iss: answer.get("iss") ?? undefined,
    });
  } catch (error) {
    throw explain(error, flow, identity.redirectUrl);
  }
  const { discovery, tokens } = flow;
  if (discovery && flow.client && tokens) {
    await account.record.update({ grant: { discovery, client: flow.client, tokens } });
  }
}
