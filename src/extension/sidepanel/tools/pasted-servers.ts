import { isCompanionUrl } from "../../../core/local/address.ts";
import { isAtGateway, nameAtGateway } from "../../../core/mcp/pairing.ts";
import type { RemoteEntry } from "../../../core/mcp/server-list.ts";
import type { ServerSettings } from "../../../core/mcp/server-settings.ts";
import type { ServerStatus } from "../../../core/mcp/types.ts";
import type { NewServer } from "../../../core/settings/edits.ts";

/** The name of a server that was paired with a gateway on this computer. */
function pairedName({ url, headers }: Pick<RemoteEntry, "url" | "headers">): string | undefined {
  const hasToken = Object.keys(headers).some((name) => name.toLowerCase() === "authorization");
  return hasToken && isAtGateway(url) && !isCompanionUrl(url) ? nameAtGateway(new URL(url)) : undefined;
}

/** The stored servers that an entry would stand for, if their gateway has moved to another port. */
function atOtherPort(entry: RemoteEntry, entries: RemoteEntry[], stored: ServerSettings[]): ServerSettings[] {
  const name = pairedName(entry);
  if (name === undefined || stored.some(({ url }) => url === entry.url)) return [];
  if (entries.filter((other) => pairedName(other) === name).length > 1) return [];
  return stored.filter((server) => pairedName(server) === name);
}

/** The server that an entry stands for. Names matter only where one address serves several accounts. */
export function storedTwin(
  entry: RemoteEntry,
  entries: RemoteEntry[],
  stored: ServerSettings[],
): ServerSettings | undefined {
  const atAddress = stored.filter(({ url }) => url === entry.url && !isCompanionUrl(url));
  const isOnlyOne = atAddress.length === 1 && entries.filter(({ url }) => url === entry.url).length === 1;
  return (
    atAddress.find(({ name }) => isOnlyOne || name === entry.name) ?? atOtherPort(entry, entries, stored)[0]
  );
}

/** `stored` without the servers of another gateway that still answers: two may run at once, with like names. */
export async function withoutOtherGateways(
  entries: RemoteEntry[],
  stored: ServerSettings[],
  test: (id: string) => Promise<ServerStatus>,
): Promise<ServerSettings[]> {
  const originOf = ({ url }: ServerSettings): string => new URL(url).origin;
  const candidates = entries.flatMap((entry) => atOtherPort(entry, entries, stored));
  const running = await Promise.all(
    [...new Set(candidates.map(originOf))].map(async (origin) => {
      const asked = stored.find((server) => server.enabled && originOf(server) === origin);
      const status = asked && (await test(asked.id));
      const answers =
        status?.state === "failed"
          ? status.cause.key === "serverError" || status.needs === "sign-in"
          : status;
      return answers ? origin : undefined;
    }),
  );
  return stored.filter((server) => !(candidates.includes(server) && running.includes(originOf(server))));
}

/** Pasting again, as after a new gateway token or port, renews how a server is reached. The user's choices stay. */
export function serversToPut(entries: RemoteEntry[], stored: ServerSettings[]): NewServer[] {
  return entries.map((entry) => {
    const { includeTools, excludeTools = [], ...server } = entry;
    const denied = Object.fromEntries(excludeTools.map((tool) => [tool, "deny" as const]));
    const tools = includeTools ?? "all";
    const twin = storedTwin(entry, entries, stored);
    if (!twin) return { ...server, id: crypto.randomUUID(), tools, policies: denied };
    const pasted = new Headers(entry.headers);
    const kept = Object.entries(twin.headers).filter(([name]) => !pasted.has(name));
    return {
      ...server,
      id: twin.id,
      name: twin.name,
      enabled: twin.enabled && entry.enabled,
      headers: { ...Object.fromEntries(kept), ...entry.headers },
      tools: twin.tools === "all" ? tools : twin.tools,
      policies: { ...denied, ...twin.policies },
    };
  });
}
