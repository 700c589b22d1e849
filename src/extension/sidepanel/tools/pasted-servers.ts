import type { RemoteEntry } from "../../../core/mcp/server-list.ts";
import type { ServerSettings } from "../../../core/mcp/server-settings.ts";
import type { NewServer } from "../../../core/settings/edits.ts";

/** The server that an entry stands for. Names matter only where one address serves several accounts. */
export function storedTwin(
  entry: RemoteEntry,
  entries: RemoteEntry[],
  stored: ServerSettings[],
): ServerSettings | undefined {
  const atAddress = stored.filter(({ url }) => url === entry.url);
  const isOnlyOne = atAddress.length === 1 && entries.filter(({ url }) => url === entry.url).length === 1;
  return atAddress.find(({ name }) => isOnlyOne || name === entry.name);
}

/** Pasting again, as after a new gateway token, renews a server's headers and keeps the user's choices. */
export function serversToPut(entries: RemoteEntry[], stored: ServerSettings[]): NewServer[] {
  return entries.map((entry) => {
    const twin = storedTwin(entry, entries, stored);
    if (!twin) return { ...entry, id: crypto.randomUUID() };
    const pasted = new Headers(entry.headers);
    const kept = Object.entries(twin.headers).filter(([name]) => !pasted.has(name));
    return {
      ...entry,
      id: twin.id,
      name: twin.name,
      headers: { ...Object.fromEntries(kept), ...entry.headers },
    };
  });
}
