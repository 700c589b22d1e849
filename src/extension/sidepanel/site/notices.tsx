import { Power, RotateCw, ShieldCheck } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { useEffect } from "react";
import { browser } from "wxt/browser";
import { panelCommands } from "../../messages/panel.ts";
import type { TabReport } from "../../messages/tab.ts";
import { askForAccess } from "../state/access.ts";
import type { WebTab } from "../state/active-tab.ts";
import { usePanel } from "../state/panel.ts";
import { type Live, useLive } from "../state/use-live.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import type { HostAdapter } from "./adapters.ts";

/** The value is null when the page runs none of our scripts. */
export function useTabReport(tab: WebTab): Live<TabReport | null> {
  const report = useLive(panelCommands.orderTab, { tabId: tab.id, order: "report" }, "tabs", "settings");
  const { refresh } = report.source;
  useEffect(() => {
    if (!tab.loading) void refresh();
  }, [tab.loading, refresh]);
  return report;
}

function Obstacle({
  text,
  testId,
  ...button
}: { text: string; testId: string } & ComponentProps<typeof Button>): ReactNode {
  return (
    <Callout tone="warning">
      <p>{text}</p>
      <div className="actions">
        <Button {...button} data-testid={testId} />
      </div>
    </Callout>
  );
}

export function AccessNotice({ host }: { host: string }): ReactNode {
  const t = useTranslate();
  return (
    <Obstacle
      text={t("panelSiteLacksAccess", host)}
      icon={ShieldCheck}
      onClick={() => askForAccess([host])}
      testId="site-permission"
    >
      {t("panelAllowAccess")}
    </Obstacle>
  );
}

interface TabNoticeProps {
  tab: WebTab;
  adapter: HostAdapter;
  report: TabReport | null | undefined;
}

/** The first thing that keeps Chat Plus from working in this tab, with the button that removes it. */
export function TabNotice({ tab, adapter, report }: TabNoticeProps): ReactNode {
  const t = useTranslate();
  const { settings, change, attempt } = usePanel();
  const { host } = tab;
  if (!settings.enabled || !adapter.site.enabled) {
    return (
      <Obstacle
        text={settings.enabled ? t("panelSiteIsOff", host) : t("panelAllIsOff")}
        icon={Power}
        onClick={() =>
          change(
            settings.enabled
              ? { type: "site", host, change: { enabled: true } }
              : { type: "general", change: { enabled: true } },
          )
        }
        testId="switch-on"
      >
        {t("panelSwitchOn")}
      </Obstacle>
    );
  }
  if (adapter.lacksAccess) return <AccessNotice host={host} />;
  if (report !== null || tab.loading) return null;
  return (
    <Obstacle
      text={t("panelNeedsReload")}
      icon={RotateCw}
      onClick={() => attempt(browser.tabs.reload(tab.id))}
      testId="reload-tab"
    >
      {t("panelReloadTab")}
    </Obstacle>
  );
}
