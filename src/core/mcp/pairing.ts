import { isLoopback } from "./wire/http-failure.ts";

/** What `chat-plus gateway` hands to the extension. */
export interface Pairing {
  origin: string;
  token: string;
  servers: string[];
}

const PAIRING_PATH = "/pair";

/** The token is in the fragment, which a browser does not send if the link is opened by mistake. */
export function writePairingLink({ origin, token, servers }: Pairing): string {
  const fields = new URLSearchParams([["token", token], ...servers.map((name) => ["server", name])]);
  // A full stop at the end would be taken for that of a sentence.
  return `${origin}${PAIRING_PATH}#${fields}`.replace(/\.$/, "%2E");
}

/** Undefined for any other URL. The token is empty when the link was cut short. */
export function readPairingLink(link: URL): Pairing | undefined {
  if (link.pathname !== PAIRING_PATH) return undefined;
  const fields = new URLSearchParams(link.hash.slice(1));
  return { origin: link.origin, token: fields.get("token") ?? "", servers: fields.getAll("server") };
}

export function gatewayServerUrl(origin: string, name: string): string {
  return `${origin}/api/v2/mcp/${encodeURIComponent(name)}`;
}

/** The name in a gateway's URL of a server; undefined for a URL of another shape. */
export function nameAtGateway({ pathname }: URL): string | undefined {
  const served = /\/api\/v2\/(?:mcp|sse)\/([^/]+)/.exec(pathname)?.[1];
  // Unlike decodeURIComponent, this takes a stray percent sign.
  return served && (new URLSearchParams(`name=${served}`).get("name") ?? served);
}

/** Whether it is the address of a server at a gateway on this computer. */
export function isAtGateway(address: string): boolean {
  return (
    URL.canParse(address) && isLoopback(new URL(address)) && nameAtGateway(new URL(address)) !== undefined
  );
}
