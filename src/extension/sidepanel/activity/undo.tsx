import { Undo2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { undoableChanges } from "../../../core/approval/undoable.ts";
import type { UndoReport } from "../../messages/approvals.ts";
import { panelCommands } from "../../messages/panel.ts";
import type { CallRecord } from "../../messages/run.ts";
import { ask } from "../state/background.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { Callout, ErrorCallout } from "../ui/callout.tsx";
import { useAction } from "../use-action.ts";

/** Takes back what these calls did to a folder. */
export function Undo({
  runId,
  calls,
  testId,
}: {
  runId: string;
  calls: CallRecord[];
  testId: string;
}): ReactNode {
  const t = useTranslate();
  const action = useAction();
  const [report, setReport] = useState<UndoReport | null>(null);
  const changes = undoableChanges(calls);
  const undo = async (): Promise<void> => setReport(await ask(panelCommands.undo, { runId, changes }));
  return (
    <>
      {changes.length > 0 && (
        <div className="row">
          <Button
            icon={Undo2}
            busy={action.busy}
            onClick={({ detail }) => detail <= 1 && action.run(undo)}
            data-testid={testId}
          >
            {changes.length > 1 ? t("pageUndoAll", changes.length) : t("pageUndo")}
          </Button>
          <span className="hint grow">{t("pageUndoHint")}</span>
        </div>
      )}
      <ErrorCallout error={action.error} />
      {report && (
        <Callout tone={report.undone.length > 0 ? "success" : "warning"} testId="undo-outcome">
          {report.notices.map((notice) => t(notice)).join(" ")}
        </Callout>
      )}
    </>
  );
}
