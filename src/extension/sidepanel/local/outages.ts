import type { MessageKey, Notice } from "../../../core/i18n/notice.ts";
import { isCompanionUrl } from "../../../core/local/address.ts";
import type { ServerSettings } from "../../../core/mcp/server-settings.ts";
import type { Panel } from "../state/panel.ts";

export interface Outage {
  host: string;
  cause: Notice;
  servers: ServerSettings[];
}

type Servers = Pick<Panel, "settings" | "serverStates">;

/** These are about the gateway, and so the same for every server behind it. */
const SHARED_CAUSES: MessageKey[] = ["serverNotRunning", "serverRejectsToken"];

function causeOf({ id }: ServerSettings, { serverStates }: Servers): Notice | undefined {
  const status = serverStates.get(id)?.status;
  return status?.state === "failed" ? status.cause : undefined;
}

/** The addresses at which several servers fail for one reason. */
export function sharedOutages(panel: Servers): Outage[] {
  const outages = new Map<string, Outage>();
  for (const server of panel.settings.servers) {
    const cause = causeOf(server, panel);
    if (!cause || !SHARED_CAUSES.includes(cause.key) || isCompanionUrl(server.url)) continue;
    const { host } = new URL(server.url);
    const key = `${host} ${cause.key}`;
    outages.set(key, { host, cause, servers: [...(outages.get(key)?.servers ?? []), server] });
  }
  return [...outages.values()].filter(({ servers }) => servers.length > 1);
}

/** Whether a notice about its gateway already says why the server fails. */
export function isExplained(server: ServerSettings, panel: Servers & Pick<Panel, "companion">): boolean {
  if (!isCompanionUrl(server.url))
    return sharedOutages(panel).some(({ servers }) => servers.includes(server));
  const { companion } = panel;
  return (
    companion.state !== "ready" ||
    companion.problem !== undefined ||
    causeOf(server, panel)?.key === "serverCompanionDown"
  );
}
