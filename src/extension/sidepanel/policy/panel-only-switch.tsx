import type { ReactNode } from "react";
import { siteOf } from "../../../core/settings/selection.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { SwitchRow } from "../ui/switch.tsx";

export function PanelOnlySwitch({ host }: { host: string }): ReactNode {
  const t = useTranslate();
  const { settings, change } = usePanel();
  return (
    <SwitchRow
      label={t("panelApproveInPanel")}
      hint={t("panelApproveInPanelHint")}
      checked={siteOf(settings, host).approvals === "panel"}
      onChange={(on) => change({ type: "site", host, change: { approvals: on ? "panel" : "page" } })}
      testId="site-panel-approvals"
    />
  );
}
