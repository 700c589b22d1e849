import { ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { linkTo } from "../route.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Badge } from "../ui/callout.tsx";
import { Monogram } from "../ui/layout.tsx";
import { Switch } from "../ui/switch.tsx";
import type { HostAdapter } from "./adapters.ts";

export function SiteSwitch({ adapter: { host, site } }: { adapter: HostAdapter }): ReactNode {
  const t = useTranslate();
  const { change } = usePanel();
  return (
    <Switch
      label={t("panelUseOn", host)}
      checked={site.enabled}
      onChange={(enabled) => change({ type: "site", host, change: { enabled } })}
      testId="site-switch"
    />
  );
}

function Flag({ adapter: { lacksAccess, newer, bundled, site } }: { adapter: HostAdapter }): ReactNode {
  const t = useTranslate();
  if (lacksAccess) return <Badge tone="warning">{t("panelNoAccess")}</Badge>;
  if (newer) return <Badge tone="warning">{t("panelOutdated")}</Badge>;
  return bundled && site.script !== null && <Badge tone="info">{t("panelEdited")}</Badge>;
}

export function AdapterRow({ adapter }: { adapter: HostAdapter }): ReactNode {
  const t = useTranslate();
  const { host, name, bundled } = adapter;
  return (
    <div className="row">
      <a className="opener" href={linkTo("site", host)} data-testid="adapter-open">
        <Monogram name={name} />
        <span className="grow">
          <span className="label clip">{name}</span>
          <span className="hint clip">{bundled ? host : t("panelOwnScript")}</span>
        </span>
        <Flag adapter={adapter} />
        <ChevronRight />
      </a>
      <SiteSwitch adapter={adapter} />
    </div>
  );
}
