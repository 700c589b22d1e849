import { Globe } from "lucide-react";
import type { ReactNode } from "react";
import { isUnderWay } from "../../../core/adapter/learn/lesson-view.ts";
import type { WebTab } from "../state/active-tab.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { EmptyState } from "../ui/layout.tsx";
import { AdapterRow } from "./adapter-row.tsx";
import { adapterFor, type HostAdapter } from "./adapters.ts";
import { LearnButtons, LessonProgress, useLesson } from "./learn.tsx";
import { TabNotice, useTabReport } from "./notices.tsx";
import { RecordSample } from "./record.tsx";
import { SelfCheck } from "./self-check.tsx";
import { SiteSwitches } from "./switches.tsx";

function Learning({ tab, isNew, isBroken }: { tab: WebTab; isNew: boolean; isBroken: boolean }): ReactNode {
  const lesson = useLesson(tab);
  const offers = !isUnderWay(lesson) && (isBroken || lesson?.stage !== "saved");
  return (
    <>
      {lesson && <LessonProgress tab={tab} lesson={lesson} />}
      {offers && (
        <LearnButtons tab={tab} isNew={isNew} isBroken={isBroken || (!isNew && lesson?.stage === "failed")} />
      )}
    </>
  );
}

function KnownSite({ tab, adapter }: { tab: WebTab; adapter: HostAdapter }): ReactNode {
  const { settings } = usePanel();
  const { value: report, source } = useTabReport(tab);
  const isBroken = Object.values(report?.selfCheck ?? {}).some((result) => result !== "ok");
  return (
    <>
      <AdapterRow adapter={adapter} />
      <TabNotice tab={tab} adapter={adapter} report={report} />
      {settings.enabled && adapter.site.enabled && <Learning tab={tab} isNew={false} isBroken={isBroken} />}
      <hr />
      <SiteSwitches adapter={adapter} />
      {report && (
        <>
          <hr />
          <SelfCheck results={report.selfCheck} />
          <hr />
          <RecordSample tab={tab} report={report} onOrdered={source.refresh} />
        </>
      )}
    </>
  );
}

export function CurrentSite(): ReactNode {
  const t = useTranslate();
  const panel = usePanel();
  const { tab, settings } = panel;
  const adapter = tab && adapterFor(panel, tab.host);
  if (tab && adapter) {
    return (
      <div className="card stack" data-testid="current-site" data-host={tab.host}>
        <KnownSite key={tab.id} tab={tab} adapter={adapter} />
      </div>
    );
  }
  return (
    <div className="card stack">
      <EmptyState
        icon={Globe}
        title={tab ? t("panelNoAdapterFor", tab.host) : t("panelNoChatSite")}
        text={t(tab ? "panelNoAdapterText" : "panelLearnUnknown")}
      />
      {tab && settings.enabled && <Learning key={tab.id} tab={tab} isNew isBroken={false} />}
    </div>
  );
}
