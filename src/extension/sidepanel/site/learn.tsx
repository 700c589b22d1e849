import { ExternalLink, GraduationCap, Power, Wrench } from "lucide-react";
import type { ReactNode } from "react";
import { browser } from "wxt/browser";
import { isUnderWay, type LessonView } from "../../../core/adapter/learn/lesson-view.ts";
import { hostPattern } from "../../../core/settings/host.ts";
import { siteOf } from "../../../core/settings/selection.ts";
import { lessonCommands } from "../../messages/learn.ts";
import type { WebTab } from "../state/active-tab.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { useLive } from "../state/use-live.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { Callout, type Tone } from "../ui/callout.tsx";
import { CodeBlock } from "../ui/code-block.tsx";

const TONES: Record<LessonView["stage"], Tone> = {
  record: "info",
  prove: "info",
  saved: "success",
  failed: "error",
};

export function useLesson({ id, host }: WebTab): LessonView | null | undefined {
  return useLive(lessonCommands.lesson, { id, host }, "tabs", "settings").value;
}

function SwitchOn({ host }: { host: string }): ReactNode {
  const t = useTranslate();
  const { settings, change } = usePanel();
  const { defaults } = siteOf(settings, host);
  const switchOn = (): void =>
    change({ type: "site", host, change: { defaults: { ...defaults, active: true } } });
  return (
    !defaults.active && (
      <Button look="primary" icon={Power} onClick={switchOn} data-testid="lesson-switch-on">
        {t("panelLearnSwitchOn")}
      </Button>
    )
  );
}

export function LessonProgress({
  tab: { id, host },
  lesson,
}: {
  tab: WebTab;
  lesson: LessonView;
}): ReactNode {
  const t = useTranslate();
  const { attempt } = usePanel();
  const { stage, text, message, frame } = lesson;
  const end = (): Promise<void> => ask(lessonCommands.endLesson, { id, host });
  return (
    <div className="stack" data-testid="lesson" data-state={stage}>
      <Callout tone={frame ? "warning" : TONES[stage]}>{t(text)}</Callout>
      {stage === "record" && !frame && (
        <CodeBlock label={t("panelLearnMessage")} text={message} testId="lesson-message" />
      )}
      <div className="actions">
        {frame && (
          <Button
            look="primary"
            icon={ExternalLink}
            onClick={() => attempt(end().then(() => browser.tabs.create({ url: frame })))}
            data-testid="open-frame"
          >
            {t("learnOpenFrame")}
          </Button>
        )}
        {stage === "saved" && <SwitchOn host={host} />}
        <Button onClick={() => attempt(end())} data-testid="lesson-end">
          {t(isUnderWay(lesson) ? "panelCancel" : stage === "saved" ? "panelLearnDone" : "pageDismiss")}
        </Button>
      </div>
    </div>
  );
}

interface LearnButtonsProps {
  tab: WebTab;
  /** Learning is the next step, as on a site without an adapter. */
  isNew: boolean;
  isBroken: boolean;
}

export function LearnButtons({ tab: { id, host }, isNew, isBroken }: LearnButtonsProps): ReactNode {
  const t = useTranslate();
  const { attempt } = usePanel();

  async function begin(isRepair: boolean): Promise<void> {
    // First in the click, or the browser shows no prompt. It shows none for a host that is allowed already.
    const isAllowed = await browser.permissions.request({ origins: [hostPattern(host)] });
    if (isAllowed) await ask(lessonCommands.beginLesson, { tab: { id, host }, isRepair });
  }

  return (
    <>
      <p className="hint">{t(isBroken ? "panelRepairHint" : "panelLearnHint")}</p>
      <div className="actions">
        {isBroken && (
          <Button look="primary" icon={Wrench} onClick={() => attempt(begin(true))} data-testid="repair">
            {t("learnRepair")}
          </Button>
        )}
        <Button
          look={isNew ? "primary" : "plain"}
          icon={GraduationCap}
          onClick={() => attempt(begin(false))}
          data-testid="learn"
        >
          {t("panelLearn")}
        </Button>
      </div>
    </>
  );
}
