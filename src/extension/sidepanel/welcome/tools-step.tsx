import { FolderPlus, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { needsSetup } from "../../messages/companion.ts";
import { AddFolderDialog } from "../local/add-folder.tsx";
import { localServerOf } from "../local/details.tsx";
import { GatewayNotices } from "../local/gateway-notices.tsx";
import { isExplained } from "../local/outages.ts";
import { SetupHint } from "../local/setup-hint.tsx";
import { usePanel } from "../state/panel.ts";
import { AddServersDialog } from "../tools/add-servers.tsx";
import { ServerFailure, StatusLine } from "../tools/status.tsx";
import { useTranslate } from "../translate.ts";
import { Button, Spinner } from "../ui/button.tsx";
import { Monogram } from "../ui/layout.tsx";

export function ToolsStep(): ReactNode {
  const t = useTranslate();
  const panel = usePanel();
  const { companion } = panel;
  const { servers } = panel.settings;
  const [adding, setAdding] = useState<"folder" | "tools" | null>(null);
  const close = (): void => setAdding(null);
  return (
    <>
      <GatewayNotices />
      <ul className="card list nested">
        {servers.map((server) => (
          <li
            key={server.id}
            className="stack"
            data-testid="server"
            data-name={server.name}
            data-state={panel.serverStates.get(server.id)?.status.state ?? "off"}
          >
            <div className="row">
              <Monogram name={server.name} />
              <span className="grow">
                <span className="label clip">{server.name}</span>
                <span className="hint clip">{localServerOf(server, companion)?.details.join(", ")}</span>
              </span>
              <StatusLine server={server} />
            </div>
            {!isExplained(server, panel) && <ServerFailure server={server} />}
          </li>
        ))}
      </ul>
      {companion.state === "starting" && (
        <p className="row muted">
          <Spinner /> {t("panelLocalStarting")}
        </p>
      )}
      {needsSetup(companion) && servers.length === 0 && (
        <>
          <p className="muted">{t("panelWelcomeNeedsSetup")}</p>
          <SetupHint />
        </>
      )}
      <div className="actions">
        {companion.state === "ready" && (
          <Button
            look={servers.length === 0 ? "primary" : "plain"}
            icon={FolderPlus}
            onClick={() => setAdding("folder")}
            data-testid="welcome-add-folder"
          >
            {t("panelLocalAddFolder")}
          </Button>
        )}
        <Button icon={Plus} onClick={() => setAdding("tools")} data-testid="add-servers">
          {t("panelAddTools")}
        </Button>
      </div>
      {adding === "folder" && <AddFolderDialog onClose={close} />}
      {adding === "tools" && <AddServersDialog onClose={close} />}
    </>
  );
}
