import type { ReactNode } from "react";
import { gatewayCommand, type ServerList } from "../../../core/mcp/server-list.ts";
import { SetupHint } from "../local/setup-hint.tsx";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Badge, Callout } from "../ui/callout.tsx";
import { CodeBlock } from "../ui/code-block.tsx";
import { Monogram } from "../ui/layout.tsx";
import { storedTwin } from "./pasted-servers.ts";

export function RemoteServers({ remote }: Pick<ServerList, "remote">): ReactNode {
  const t = useTranslate();
  const { servers } = usePanel().settings;
  return (
    <ul className="card list nested" aria-label={t("panelServersFound")}>
      {remote.map((entry) => (
        <li
          className="row"
          key={`${entry.name} ${entry.url}`}
          data-testid="found-server"
          data-name={entry.name}
        >
          <Monogram name={entry.name} />
          <span className="grow">
            <span className="label clip">{entry.name}</span>
            <span className="hint clip">{entry.url.replace(/[?#].*/, "")}</span>
          </span>
          {storedTwin(entry, remote, servers) ? (
            <Badge tone="info">{t("panelUpdate")}</Badge>
          ) : (
            <Badge tone="success">{t("panelNew")}</Badge>
          )}
        </li>
      ))}
    </ul>
  );
}

export function LocalServers({
  local,
  fileName,
}: Pick<ServerList, "local"> & { fileName?: string }): ReactNode {
  const t = useTranslate();
  const names = local.map(({ name }) => name).join(", ");
  return (
    <Callout tone="info" testId="local-servers">
      <p>{t("panelLocalNeedsSetup", names)}</p>
      <SetupHint />
      <p>{t("panelLocalOrGateway")}</p>
      <CodeBlock
        label={t(fileName ? "panelGatewayBesideFile" : "panelGatewayAfterSaving")}
        text={gatewayCommand(fileName)}
        testId="gateway-command"
      />
      <p>{t("panelThenPair")}</p>
    </Callout>
  );
}
