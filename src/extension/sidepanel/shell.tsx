import {
  Activity,
  Globe,
  type LucideIcon,
  NotebookText,
  Plug,
  Settings,
  SlidersHorizontal,
  Unplug,
} from "lucide-react";
import { type ComponentType, type ReactNode, useEffect, useRef } from "react";
import type { Notice } from "../../core/i18n/notice.ts";
import { panelCommands } from "../messages/panel.ts";
import { ActivityView } from "./activity/view.tsx";
import { OrchestrationView } from "./orchestration/view.tsx";
import { PresetsView } from "./presets/view.tsx";
import { linkTo, type Route, useRoute, useWantedView, VIEWS, type View } from "./route.ts";
import { StoredSettingsProblem } from "./settings/problem.tsx";
import { SettingsView } from "./settings/view.tsx";
import { SiteView } from "./site/view.tsx";
import { usePanel } from "./state/panel.ts";
import { useLive } from "./state/use-live.ts";
import { ToolsView } from "./tools/view.tsx";
import { useTranslate } from "./translate.ts";
import { Button } from "./ui/button.tsx";
import { EmptyState } from "./ui/layout.tsx";

const PAGES: Record<View, [LucideIcon, ComponentType<Pick<Route, "item">>]> = {
  orchestration: [SlidersHorizontal, OrchestrationView],
  tools: [Plug, ToolsView],
  site: [Globe, SiteView],
  presets: [NotebookText, PresetsView],
  activity: [Activity, ActivityView],
  settings: [Settings, SettingsView],
};

function Navigation({ current }: { current: View }): ReactNode {
  const t = useTranslate();
  const { value: waiting = 0 } = useLive(panelCommands.waitingCount, null, "activity");
  return (
    <nav className="nav" aria-label={t("extensionName")}>
      {VIEWS.map((view) => {
        const [Icon] = PAGES[view];
        return (
          <a
            key={view}
            href={linkTo(view)}
            title={t(`panelView_${view}`)}
            aria-current={view === current ? "page" : undefined}
            data-testid={`nav-${view}`}
          >
            <Icon />
            <span className="nav-label">{t(`panelView_${view}`)}</span>
            {view === "activity" && waiting > 0 && (
              <span className="nav-count" title={t("panelWaitingForYou")} data-testid="waiting-count">
                {waiting}
              </span>
            )}
          </a>
        );
      })}
    </nav>
  );
}

export function Shell(): ReactNode {
  const { view, item } = useRoute();
  const { problem } = usePanel();
  const main = useRef<HTMLElement>(null);
  const [, Content] = PAGES[view];
  useWantedView();
  const address = `${view}/${item}`;

  useEffect(() => {
    // The link that led here may be gone, and the keyboard's focus with it.
    const lostFocus = document.hasFocus() && document.activeElement === document.body;
    if (lostFocus) main.current?.querySelector("h1")?.focus();
  }, [address]);

  return (
    <>
      <Navigation current={view} />
      <main key={address} ref={main} data-testid={`view-${view}`}>
        {problem ? <StoredSettingsProblem problem={problem} /> : <Content item={item} />}
      </main>
    </>
  );
}

export function Starting({ error }: { error: Notice | null }): ReactNode {
  const t = useTranslate();
  return (
    <main aria-busy={!error}>
      {error ? (
        <EmptyState icon={Unplug} title={t("panelBroken")} text={t(error)}>
          <Button onClick={() => location.reload()}>{t("panelTryAgain")}</Button>
        </EmptyState>
      ) : (
        <div className="page">
          <div className="skeleton" />
          <div className="skeleton" />
          <div className="skeleton" />
        </div>
      )}
    </main>
  );
}
