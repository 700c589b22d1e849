import { Globe, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Route } from "../route.ts";
import type { WebTab } from "../state/active-tab.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { EmptyState, Page, Section } from "../ui/layout.tsx";
import { AdapterPage } from "./adapter-page.tsx";
import { AdapterRow } from "./adapter-row.tsx";
import { adapterFor, allAdapters, type HostAdapter } from "./adapters.ts";
import { AddHostDialog } from "./add-host.tsx";
import { TabNotice, useTabReport } from "./notices.tsx";
import { RecordSample } from "./record.tsx";
import { SelfCheck } from "./self-check.tsx";

function CurrentSite({ tab, adapter }: { tab: WebTab; adapter: HostAdapter }): ReactNode {
  const { value: report, source } = useTabReport(tab);
  return (
    <div className="card stack" data-testid="current-site" data-host={tab.host}>
      <AdapterRow adapter={adapter} />
      <TabNotice tab={tab} adapter={adapter} report={report} />
      {report && (
        <>
          <hr />
          <SelfCheck results={report.selfCheck} />
          <hr />
          <RecordSample tab={tab} report={report} onOrdered={source.refresh} />
        </>
      )}
    </div>
  );
}

function Sites(): ReactNode {
  const t = useTranslate();
  const panel = usePanel();
  const [adding, setAdding] = useState(false);
  const { tab } = panel;
  const current = tab && adapterFor(panel, tab.host);
  const adapters = allAdapters(panel);
  return (
    <Page
      title={t("panelView_site")}
      action={
        <Button icon={Plus} onClick={() => setAdding(true)} data-testid="add-host">
          {t("panelAddSite")}
        </Button>
      }
    >
      {tab && current ? (
        <CurrentSite key={tab.id} tab={tab} adapter={current} />
      ) : (
        <div className="card">
          <EmptyState
            icon={Globe}
            title={tab ? t("panelNoAdapterFor", tab.host) : t("panelNoChatSite")}
            text={t("panelNoAdapterText")}
          />
        </div>
      )}
      {adapters.length > 0 && (
        <Section title={t("panelAllAdapters")}>
          <ul className="card list">
            {adapters.map((adapter) => (
              <li key={adapter.host} data-testid="adapter" data-host={adapter.host}>
                <AdapterRow adapter={adapter} />
              </li>
            ))}
          </ul>
        </Section>
      )}
      {adding && <AddHostDialog onClose={() => setAdding(false)} />}
    </Page>
  );
}

export function SiteView({ item }: Pick<Route, "item">): ReactNode {
  const panel = usePanel();
  const adapter = item === null ? null : adapterFor(panel, item);
  return adapter ? <AdapterPage adapter={adapter} /> : <Sites />;
}
