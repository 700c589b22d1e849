import { Check } from "lucide-react";
import { type ReactNode, useState } from "react";
import { siteOf } from "../../../core/settings/selection.ts";
import { alwaysOn } from "../orchestration/always-on.tsx";
import { useHasRunTool } from "../orchestration/first-run.tsx";
import { SiteLinks } from "../orchestration/site-links.tsx";
import { StoredSettingsProblem } from "../settings/problem.tsx";
import { askForAccess } from "../state/access.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Callout } from "../ui/callout.tsx";
import { CodeBlock } from "../ui/code-block.tsx";
import { SwitchRow } from "../ui/switch.tsx";
import { ToolsStep } from "./tools-step.tsx";

const STEPS = ["tools", "site", "ask"] as const;

function SiteStep(): ReactNode {
  const t = useTranslate();
  const { settings, withoutAccess, save } = usePanel();
  const [always, setAlways] = useState(true);

  async function prepare(hosts: string[]): Promise<void> {
    askForAccess(hosts.filter((host) => withoutAccess.includes(host)));
    if (always) for (const host of hosts) await save(alwaysOn(host, siteOf(settings, host).defaults));
  }

  return (
    <>
      <SwitchRow
        label={t("panelWelcomeAlwaysOn")}
        hint={t(always ? "panelWelcomeAlwaysOnHint" : "panelWelcomeAlwaysOffHint")}
        checked={always}
        onChange={setAlways}
        testId="always-on"
      />
      <SiteLinks prepare={prepare} />
      <p className="hint">{t("panelWelcomeOtherSite")}</p>
    </>
  );
}

function AskStep({ isDone }: { isDone: boolean }): ReactNode {
  const t = useTranslate();
  const { companion } = usePanel();
  const hasFolder = companion.state === "ready" && companion.servers.some(({ kind }) => kind === "folder");
  if (isDone) {
    return (
      <Callout tone="success" testId="welcome-done">
        {t("panelWelcomeDone")}
      </Callout>
    );
  }
  return (
    <>
      <CodeBlock
        label={t("panelWelcomeExample")}
        text={t(hasFolder ? "panelWelcomeAskFolder" : "panelWelcomeAskTools")}
      />
      <p className="hint">{t("panelWelcomeApprovals")}</p>
    </>
  );
}

/** Opens in a tab on install, and leads to the first tool call. */
export function WelcomePage(): ReactNode {
  const t = useTranslate();
  const { problem, settings, serverStates } = usePanel();
  const hasRun = useHasRunTool() ?? false;
  const done = {
    tools: [...serverStates.values()].some(({ tools }) => tools.length > 0),
    site: hasRun || Object.values(settings.sites).some(({ defaults }) => defaults.active),
    ask: hasRun,
  };
  const bodies = { tools: <ToolsStep />, site: <SiteStep />, ask: <AskStep isDone={hasRun} /> };
  return (
    <main data-testid="welcome">
      {problem ? (
        <StoredSettingsProblem problem={problem} />
      ) : (
        <div className="page welcome">
          <div className="stack tight centred">
            <img src="/icon/128.png" alt="" width={56} height={56} />
            <h1>{t("panelWelcome")}</h1>
            <p className="muted">{t("panelFirstRun")}</p>
          </div>
          <ol className="stack">
            {STEPS.map((step, index) => (
              <li key={step} className="card stack" data-testid={`step-${step}`} data-done={done[step]}>
                <div className={`row ${done[step] ? "success" : "info"}`}>
                  <span className="step-mark">
                    {done[step] ? <Check role="img" aria-label={t("panelStepDone")} /> : index + 1}
                  </span>
                  <h2>{t(`panelWelcome_${step}`)}</h2>
                </div>
                {bodies[step]}
              </li>
            ))}
          </ol>
        </div>
      )}
    </main>
  );
}
