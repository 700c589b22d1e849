import type { FetchLike } from "@modelcontextprotocol/client";
import { notice } from "../../i18n/notice.ts";
import { readOutcome, SIGN_IN_PATH, type SignInRequest, signInAnswerSchema } from "../relayed.ts";
import { type Identity, type OwnClient, openWindow, refusal } from "./sign-in.ts";

function signInUrl(serverUrl: string): URL {
  const url = new URL(serverUrl);
  url.pathname = url.pathname.replace(/\/?$/, SIGN_IN_PATH);
  return url;
}

/** The gateway signs in and keeps the tokens. The extension only lends it the window. */
export async function signInAtGateway(
  serverUrl: string,
  send: FetchLike,
  identity: Identity,
  client?: OwnClient,
): Promise<void> {
  const wanted: SignInRequest = { returnUrl: identity.redirectUrl, client };
  const init = {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(wanted),
  };
  const { url, cause } = signInAnswerSchema.parse(await (await send(signInUrl(serverUrl), init)).json());
  if (cause) throw refusal(cause);
  if (!url || !URL.canParse(url)) throw refusal(notice("serverHasNoSignIn"));
  const failure = readOutcome(await openWindow(new URL(url), identity));
  if (failure) throw refusal(failure);
}

export async function signOutAtGateway(serverUrl: string, send: FetchLike): Promise<void> {
  await (await send(signInUrl(serverUrl), { method: "DELETE" })).text();
}
