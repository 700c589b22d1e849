import type { ServerSettings } from "../../mcp/server-settings.ts";

type Address = Pick<ServerSettings, "url" | "headers" | "oauthClient">;

function publicUrl(address: string): string {
  const url = new URL(address);
  if (!url.username && !url.password && !url.search && !url.hash) return address;
  return url.origin + url.pathname + url.search.replace(/=[^&]*/g, "=");
}

/** Any header or query value may be a key. Their names stay, to show what has to be entered again. */
export function withoutSecrets({ url, headers, oauthClient }: Address): Address {
  return {
    url: publicUrl(url),
    headers: Object.fromEntries(Object.keys(headers).map((name) => [name, ""])),
    ...(oauthClient && { oauthClient: { ...oauthClient, secret: "" } }),
  };
}

export function sameOrigin(first: string, second: string): boolean {
  return new URL(first).origin === new URL(second).origin;
}

export function sameAddress(first: string, second: string): boolean {
  return publicUrl(first) === publicUrl(second);
}

/** The caller makes sure that both have one origin: a file must not steer a stored key to another host. */
export function withStoredSecrets(imported: Address, stored: Address): Address {
  return {
    url: sameAddress(imported.url, stored.url) ? stored.url : imported.url,
    headers: { ...imported.headers, ...stored.headers },
    ...(stored.oauthClient &&
      stored.oauthClient.id === imported.oauthClient?.id && { oauthClient: stored.oauthClient }),
  };
}

/** The headers and query parameters that have a name but no value. */
export function missingSecrets({ url, headers }: Address): string[] {
  const parameters = new URL(url).search.match(/(?<=[?&])[^&=]+(?==(?:&|$))/g) ?? [];
  return [...Object.keys(headers).filter((name) => headers[name] === ""), ...parameters];
}
