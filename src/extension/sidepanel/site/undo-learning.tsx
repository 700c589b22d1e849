import { Undo2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { ConfirmDialog } from "../ui/dialog.tsx";

/** `before` is null where the site had its bundled script. */
export function UndoLearning({ host, before }: { host: string; before: string | null }): ReactNode {
  const t = useTranslate();
  const { save } = usePanel();
  const [asking, setAsking] = useState(false);
  const change = { script: before, beforeLearning: null, ...(before === null && { copiedFrom: null }) };
  return (
    <div className="actions">
      <Button icon={Undo2} onClick={() => setAsking(true)} data-testid="learn-undo">
        {t("panelLearnUndo")}
      </Button>
      {asking && (
        <ConfirmDialog
          title={t("panelLearnUndoTitle")}
          text={t("panelScriptIsLost")}
          verb={t("panelReset")}
          onConfirm={() => save({ type: "site", host, change })}
          onClose={() => setAsking(false)}
        />
      )}
    </div>
  );
}
