import { X } from "lucide-react";
import type { ReactNode } from "react";
import { companionUrl, isCompanionUrl } from "../../../core/local/address.ts";
import type { LocalServer } from "../../../core/local/protocol.ts";
import type { ServerSettings } from "../../../core/mcp/server-settings.ts";
import { type CompanionStatus, companionCommands } from "../../messages/companion.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { IconButton } from "../ui/button.tsx";

export function localServerOf({ url }: ServerSettings, companion: CompanionStatus): LocalServer | undefined {
  return companion.state === "ready"
    ? companion.servers.find(({ key }) => companionUrl(key) === url)
    : undefined;
}

/** Where a server is: its address or, for one of the companion's, its folders or its command. */
export function ServerPlace({ server }: { server: ServerSettings }): ReactNode {
  const t = useTranslate();
  const { companion, attempt } = usePanel();
  // The query may hold a key.
  const { host, pathname } = new URL(server.url);
  if (!isCompanionUrl(server.url)) return <code className="clip">{host + pathname}</code>;
  const local = localServerOf(server, companion);
  if (!local) return <span className="hint">{t("panelLocalOnThisComputer")}</span>;
  return (
    <>
      <span className="hint">{t(`panelLocal_${local.kind}`)}</span>
      {local.details.map((path) => (
        <div key={path} className="row">
          <code className="grow" data-testid="server-place">
            {path}
          </code>
          {local.details.length > 1 && (
            <IconButton
              icon={X}
              label={t("panelNamed", t("panelRemove"), path)}
              onClick={() => attempt(ask(companionCommands.removeServer, { id: server.id, path }))}
              data-testid="skills-remove"
            />
          )}
        </div>
      ))}
    </>
  );
}
