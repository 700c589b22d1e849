import { Activity, Download, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { panelCommands } from "../../messages/panel.ts";
import { datedName, saveTextFile } from "../files.ts";
import { Grants } from "../policy/grants.tsx";
import { NotificationSwitch } from "../policy/notification-switch.tsx";
import { ask } from "../state/background.ts";
import { useLive } from "../state/use-live.ts";
import { useTranslate } from "../translate.ts";
import { IconButton } from "../ui/button.tsx";
import { ErrorCallout } from "../ui/callout.tsx";
import { ConfirmDialog } from "../ui/dialog.tsx";
import { EmptyState, Page } from "../ui/layout.tsx";
import { Approvals } from "./approvals.tsx";
import { RunRow } from "./run.tsx";

export function ActivityView(): ReactNode {
  const t = useTranslate();
  const { value: runs, error } = useLive(panelCommands.runs, null, "activity");
  const [clearing, setClearing] = useState(false);
  const exportRuns = (): void => saveTextFile(datedName("activity"), `${JSON.stringify(runs, null, 2)}\n`);

  return (
    <Page
      title={t("panelView_activity")}
      action={
        Boolean(runs?.length) && (
          <div className="row close">
            <IconButton
              icon={Download}
              label={t("panelExport")}
              onClick={exportRuns}
              data-testid="activity-export"
            />
            <IconButton
              icon={Trash2}
              label={t("panelClear")}
              onClick={() => setClearing(true)}
              data-testid="activity-clear"
            />
          </div>
        )
      }
    >
      <ErrorCallout error={error} />
      {runs?.length === 0 && (
        <EmptyState icon={Activity} title={t("panelNoRuns")} text={t("panelNoRunsText")} />
      )}
      {runs && <Approvals runs={runs} />}
      <Grants />
      {runs && runs.length > 0 && (
        <ul className="card list">
          {runs.map((run) => (
            <RunRow key={run.id} run={run} />
          ))}
        </ul>
      )}
      <NotificationSwitch />
      {clearing && (
        <ConfirmDialog
          title={t("panelClearTitle")}
          text={t("panelClearText")}
          verb={t("panelClear")}
          onConfirm={() => ask(panelCommands.clearRuns, null)}
          onClose={() => setClearing(false)}
        />
      )}
    </Page>
  );
}
