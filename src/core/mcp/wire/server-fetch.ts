import { extractWWWAuthenticateParams, type FetchLike } from "@modelcontextprotocol/client";
import { notice } from "../../i18n/notice.ts";
import { ServerFailure } from "../failure.ts";
import type { Account } from "../oauth/account.ts";
import { httpFailure, isWebPage, unreachable } from "./http-failure.ts";

/** Stands in for the global `fetch`. A ServerFailure that it throws is shown as it is. */
export type Network = (url: URL, init: RequestInit) => Promise<Response>;

function withUserHeaders(base: HeadersInit | undefined, userHeaders: Record<string, string>): Headers {
  const headers = new Headers(base);
  for (const [name, value] of Object.entries(userHeaders)) {
    try {
      if (!headers.has(name)) headers.set(name, value);
    } catch {
      throw new ServerFailure(notice("serverBadHeader", name), { kind: "refused" });
    }
  }
  return headers;
}

async function send(network: Network, url: URL, init: RequestInit): Promise<Response> {
  if (url.username || url.password)
    throw new ServerFailure(notice("serverPasswordInUrl"), { kind: "refused" });
  try {
    // The user's cookies are not the server's business, and a redirect would take the headers elsewhere.
    return await network(url, { ...init, credentials: "omit", cache: "no-store", redirect: "manual" });
  } catch (error) {
    throw init.signal?.aborted || error instanceof ServerFailure ? error : unreachable(url);
  }
}

async function sendSignedIn(
  network: Network,
  url: URL,
  init: RequestInit,
  account: Account,
): Promise<Response> {
  const attempt = (token: string | undefined): Promise<Response> => {
    const headers = new Headers(init.headers);
    if (token) headers.set("authorization", `Bearer ${token}`);
    return send(network, url, { ...init, headers });
  };
  const token = account.accessToken;
  let response = await attempt(token);
  if (response.status === 401 && token && (await account.renew(token))) {
    void response.body?.cancel();
    response = await attempt(account.accessToken);
  }
  const { status } = response;
  const challenge = extractWWWAuthenticateParams(response);
  if (status !== 401 && !(status === 403 && challenge.error === "insufficient_scope")) return response;
  void response.body?.cancel();
  await account.noteChallenge(challenge);
  const cause =
    status === 403
      ? notice("serverNeedsScope", challenge.scope ?? "?")
      : notice(token ? "serverSignInExpired" : "serverNeedsSignIn");
  throw new ServerFailure(cause, { kind: "refused", status, needs: "sign-in" });
}

/** From 2026-07-28 on, errors come with status 400, and the SDK reads any refusal of its probe as "older". */
function isForSdk({ status }: Response, headers: Headers): boolean {
  const method = headers.get("mcp-method");
  if (method === "server/discover") return status >= 400 && status < 500 && status !== 403;
  return method !== null && status === 400;
}

/** A fetch that adds the server's credentials, and turns each bad outcome into a cause with a fix. */
export function serverFetch(
  userHeaders: Record<string, string>,
  account: Account,
  network: Network = fetch,
): FetchLike {
  return async (address, init) => {
    const url = new URL(address);
    const headers = withUserHeaders(init?.headers, userHeaders);
    const response = headers.has("authorization")
      ? await send(network, url, { ...init, headers })
      : await sendSignedIn(network, url, { ...init, headers }, account);
    const { status } = response;
    const discard = (failure: ServerFailure): ServerFailure => {
      void response.body?.cancel();
      return failure;
    };

    if (response.type === "opaqueredirect" || (status >= 300 && status < 400)) {
      throw discard(new ServerFailure(notice("serverRedirects"), { kind: "redirected" }));
    }
    if (status === 401) {
      throw discard(new ServerFailure(notice("serverRejectsToken"), { kind: "refused", status }));
    }
    // Frameworks label even an empty acknowledgement as HTML.
    if (status === 200 && isWebPage(response) && response.headers.get("content-length") !== "0") {
      throw discard(new ServerFailure(notice("serverIsWebPage"), { kind: "lost" }));
    }
    if (response.ok || isForSdk(response, headers)) return response;
    throw await httpFailure(response, url);
  };
}
