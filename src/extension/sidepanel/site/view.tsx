import { Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Route } from "../route.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { Page, Section } from "../ui/layout.tsx";
import { AdapterPage } from "./adapter-page.tsx";
import { AdapterRow } from "./adapter-row.tsx";
import { adapterFor, allAdapters } from "./adapters.ts";
import { AddHostDialog } from "./add-host.tsx";
import { CurrentSite } from "./current-site.tsx";

function Sites(): ReactNode {
  const t = useTranslate();
  const panel = usePanel();
  const [adding, setAdding] = useState(false);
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
      <CurrentSite />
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
