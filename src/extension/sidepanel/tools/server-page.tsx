import { LogOut, Pencil, RotateCw, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { isCompanionUrl } from "../../../core/local/address.ts";
import type { ServerSettings } from "../../../core/mcp/server-settings.ts";
import { companionCommands } from "../../messages/companion.ts";
import { panelCommands } from "../../messages/panel.ts";
import { FolderSection } from "../folder/folder-settings.tsx";
import { ServerPlace } from "../local/details.tsx";
import { GatewayNotices } from "../local/gateway-notices.tsx";
import { isExplained } from "../local/outages.ts";
import { navigate } from "../route.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { Callout, ErrorCallout } from "../ui/callout.tsx";
import { ConfirmDialog } from "../ui/dialog.tsx";
import { Page } from "../ui/layout.tsx";
import { useAction } from "../use-action.ts";
import { ServerDialog, TRANSPORT_NAMES } from "./server-form.tsx";
import { ServerFailure, ServerSwitch, StatusLine } from "./status.tsx";
import { ToolList } from "./tool-list.tsx";

export function ServerPage({ server }: { server: ServerSettings }): ReactNode {
  const t = useTranslate();
  const panel = usePanel();
  const { serverStates, attempt } = panel;
  const [dialog, setDialog] = useState<"edit" | "remove" | null>(null);
  const test = useAction();
  const [tested, setTested] = useState(false);
  const { status, tools = [] } = serverStates.get(server.id) ?? {};
  const connected = status?.state === "connected" ? status : null;

  async function testConnection(): Promise<void> {
    setTested(false);
    setTested((await ask(panelCommands.testServer, server.id)).state === "connected");
  }

  async function remove(): Promise<void> {
    await ask(companionCommands.removeServer, { id: server.id });
    navigate("tools");
  }

  return (
    <Page title={server.name} back="tools" action={<ServerSwitch server={server} />}>
      <div
        className="card stack"
        data-testid="server"
        data-name={server.name}
        data-state={status?.state ?? "off"}
      >
        <div>
          <ServerPlace server={server} />
          <div role="status">
            <StatusLine server={server} />
          </div>
          {connected && (
            <span className="hint">
              {TRANSPORT_NAMES[connected.transport]} · MCP {connected.protocolVersion}
            </span>
          )}
        </div>
        {Boolean(connected?.skippedTools) && (
          <Callout tone="warning">{t("panelSkippedTools", connected?.skippedTools ?? 0)}</Callout>
        )}
        {isCompanionUrl(server.url) && isExplained(server, panel) ? (
          <GatewayNotices />
        ) : (
          <ServerFailure server={server} />
        )}
        <ErrorCallout error={test.error} />
        {tested && connected && (
          <Callout tone="success" testId="server-tested">
            {t("panelServerAnswered")}
          </Callout>
        )}
        <div className="actions">
          <Button
            icon={RotateCw}
            busy={test.busy}
            disabled={!server.enabled}
            onClick={() => test.run(testConnection)}
            data-testid="server-test"
          >
            {t("panelTest")}
          </Button>
          <Button icon={Pencil} onClick={() => setDialog("edit")} data-testid="server-edit">
            {t("panelEdit")}
          </Button>
          {connected?.signedIn && (
            <Button
              icon={LogOut}
              onClick={() => attempt(ask(panelCommands.signOut, server.id))}
              data-testid="server-sign-out"
            >
              {t("panelSignOut")}
            </Button>
          )}
          <span className="grow" />
          <IconButton
            icon={Trash2}
            label={t("panelRemove")}
            onClick={() => setDialog("remove")}
            data-testid="server-remove"
          />
        </div>
      </div>
      <FolderSection server={server} tools={tools} />
      {(tools.length > 0 || connected) && <ToolList server={server} tools={tools} />}
      {dialog === "edit" && <ServerDialog server={server} onClose={() => setDialog(null)} />}
      {dialog === "remove" && (
        <ConfirmDialog
          title={t("panelRemoveTitle", server.name)}
          text={t("panelRemoveServerText")}
          verb={t("panelRemove")}
          onConfirm={remove}
          onClose={() => setDialog(null)}
        />
      )}
    </Page>
  );
}
