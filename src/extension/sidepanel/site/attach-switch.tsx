import type { ReactNode } from "react";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { SwitchRow } from "../ui/switch.tsx";
import type { HostAdapter } from "./adapters.ts";

export function AttachSwitch({ adapter: { host, site } }: { adapter: HostAdapter }): ReactNode {
  const t = useTranslate();
  const { change } = usePanel();
  return (
    <SwitchRow
      label={t("panelAttach")}
      hint={t("panelAttachHint")}
      checked={site.attach ?? true}
      onChange={(attach) => change({ type: "site", host, change: { attach } })}
      testId="site-attach"
    />
  );
}
