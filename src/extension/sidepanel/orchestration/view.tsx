import { Globe, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { GatewayNotices } from "../local/gateway-notices.tsx";
import { adapterFor } from "../site/adapters.ts";
import { AddHostDialog } from "../site/add-host.tsx";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { EmptyState, Page } from "../ui/layout.tsx";
import { FirstRun } from "./first-run.tsx";
import { Reminders, Sending } from "./loop-settings.tsx";
import { SiteLinks } from "./site-links.tsx";
import { ThisTab } from "./this-tab.tsx";

function NoChatSite(): ReactNode {
  const t = useTranslate();
  const [adding, setAdding] = useState(false);
  return (
    <div className="card">
      <EmptyState icon={Globe} title={t("panelNoChatSite")} text={t("panelNoChatSiteText")}>
        <SiteLinks />
        <Button look="quiet" icon={Plus} onClick={() => setAdding(true)} data-testid="add-host">
          {t("panelAddAnotherSite")}
        </Button>
      </EmptyState>
      {adding && <AddHostDialog onClose={() => setAdding(false)} />}
    </div>
  );
}

export function OrchestrationView(): ReactNode {
  const t = useTranslate();
  const panel = usePanel();
  const { tab } = panel;
  const adapter = tab && adapterFor(panel, tab.host);
  return (
    <Page title={t("panelView_orchestration")}>
      <GatewayNotices />
      <FirstRun />
      {tab && adapter ? (
        <ThisTab key={`${tab.id} ${tab.host}`} tab={tab} adapter={adapter} />
      ) : (
        <NoChatSite />
      )}
      <Sending />
      <Reminders />
    </Page>
  );
}
