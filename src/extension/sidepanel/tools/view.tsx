import { ChevronRight, Plug, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { ServerSettings } from "../../../core/mcp/server-settings.ts";
import { GatewayNotices } from "../local/gateway-notices.tsx";
import { isExplained } from "../local/outages.ts";
import { linkTo, type Route } from "../route.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { EmptyState, Monogram, Page } from "../ui/layout.tsx";
import { AddServersDialog } from "./add-servers.tsx";
import { ServerPage } from "./server-page.tsx";
import { ServerFailure, ServerSwitch, StatusLine } from "./status.tsx";

function ServerRow({ server }: { server: ServerSettings }): ReactNode {
  const panel = usePanel();
  const state = panel.serverStates.get(server.id)?.status.state ?? "off";
  return (
    <li className="stack" data-testid="server" data-name={server.name} data-state={state}>
      <div className="row">
        <a className="opener" href={linkTo("tools", server.id)} data-testid="server-open">
          <Monogram name={server.name} />
          <span className="grow">
            <span className="label clip">{server.name}</span>
            <StatusLine server={server} />
          </span>
          <ChevronRight />
        </a>
        <ServerSwitch server={server} />
      </div>
      {!isExplained(server, panel) && <ServerFailure server={server} />}
    </li>
  );
}

function ServerList(): ReactNode {
  const t = useTranslate();
  const { servers } = usePanel().settings;
  const [adding, setAdding] = useState(false);
  const addButton = (
    <Button look="primary" icon={Plus} onClick={() => setAdding(true)} data-testid="add-servers">
      {t("panelAddTools")}
    </Button>
  );
  return (
    <Page title={t("panelView_tools")} action={servers.length > 0 && addButton}>
      <GatewayNotices />
      {servers.length === 0 ? (
        <EmptyState icon={Plug} title={t("panelNoServers")} text={t("panelNoServersText")}>
          {addButton}
        </EmptyState>
      ) : (
        <ul className="card list">
          {servers.map((server) => (
            <ServerRow key={server.id} server={server} />
          ))}
        </ul>
      )}
      {adding && <AddServersDialog onClose={() => setAdding(false)} />}
    </Page>
  );
}

export function ToolsView({ item }: Pick<Route, "item">): ReactNode {
  const server = usePanel().settings.servers.find(({ id }) => id === item);
  return server ? <ServerPage server={server} /> : <ServerList />;
}
