import type { Edit } from "../settings/edits.ts";
import type { Settings } from "../settings/schema.ts";
import { companionUrl, isCompanionUrl } from "./address.ts";
import type { LocalServer } from "./protocol.ts";

/** The edits that make the settings list what the companion serves. What the user chose for a server stays. */
export function mirrorEdits({ servers }: Settings, served: LocalServer[]): Edit[] {
  const urls = served.map(({ key }) => companionUrl(key));
  const gone = servers.filter(({ url }) => isCompanionUrl(url) && !urls.includes(url));
  const added = served
    .filter(({ key }) => !servers.some(({ url }) => url === companionUrl(key)))
    .map(({ key, name, enabled }) => ({
      id: crypto.randomUUID(),
      name,
      url: companionUrl(key),
      transport: "streamable-http" as const,
      enabled,
    }));
  // Removals come first, and so free their aliases.
  return [
    ...gone.map(({ id }): Edit => ({ type: "remove-server", id })),
    ...(added.length > 0 ? [{ type: "put-servers" as const, servers: added }] : []),
  ];
}
