import { Globe, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { adapterFor } from "../site/adapters.ts";
import { AddHostDialog } from "../site/add-host.tsx";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { EmptyState, Page } from "../ui/layout.tsx";
import { FirstRun } from "./first-run.tsx";
import { Reminders, Sending } from "./loop-settings.tsx";
import { ThisTab } from "./this-tab.tsx";

function NoChatSite(): ReactNode {
  const t = useTranslate();
  const { bundled } = usePanel();
  const [adding, setAdding] = useState(false);
  return (
    <div className="card">
      <EmptyState icon={Globe} title={t("panelNoChatSite")} text={t("panelNoChatSiteText")}>
        <div className="actions chips">
          {bundled
            .toSorted((a, b) => a.name.localeCompare(b.name))
            .map(
              ({ id, name, hosts: [host] }) =>
                host && (
                  <a
                    key={id}
                    className="chip"
                    href={`https://${host}/`}
                    target="_blank"
                    rel="noreferrer"
                    data-testid="site-link"
                    data-host={host}
                  >
                    {name}
                  </a>
                ),
            )}
        </div>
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
