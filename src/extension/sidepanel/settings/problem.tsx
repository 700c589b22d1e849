import { DatabaseZap } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Notice } from "../../../core/i18n/notice.ts";
import { panelCommands } from "../../messages/panel.ts";
import { ask } from "../state/background.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { ConfirmDialog } from "../ui/dialog.tsx";
import { EmptyState, Page } from "../ui/layout.tsx";

export function StoredSettingsProblem({ problem }: { problem: Notice }): ReactNode {
  const t = useTranslate();
  const [asking, setAsking] = useState(false);
  return (
    <Page title={t("panelView_settings")}>
      <EmptyState icon={DatabaseZap} title={t("panelSettingsUnreadable")} text={t(problem)}>
        <Button onClick={() => setAsking(true)} data-testid="start-over">
          {t("panelStartOver")}
        </Button>
      </EmptyState>
      {asking && (
        <ConfirmDialog
          title={t("panelStartOverTitle")}
          text={t("panelStartOverText")}
          verb={t("panelStartOver")}
          onConfirm={() => ask(panelCommands.startOver, null)}
          onClose={() => setAsking(false)}
        />
      )}
    </Page>
  );
}
