import { Check, Plus, X } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { panelCommands } from "../../messages/panel.ts";
import { isExplained } from "../local/outages.ts";
import { adapterFor } from "../site/adapters.ts";
import { usePanel } from "../state/panel.ts";
import { useLive } from "../state/use-live.ts";
import { AddServersDialog } from "../tools/add-servers.tsx";
import { ServerFailure } from "../tools/status.tsx";
import { useTranslate } from "../translate.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { useStored } from "../use-stored.ts";
import { AlwaysOnButton } from "./always-on.tsx";

const STEPS = ["tools", "site", "switch"] as const;

function Steps({ onDismiss }: { onDismiss(): void }): ReactNode {
  const t = useTranslate();
  const panel = usePanel();
  const { id = -1, host = "" } = panel.tab ?? {};
  const choice = useLive(panelCommands.tabChoice, { id, host }, "tabs", "settings").value;
  const [adding, setAdding] = useState(false);

  const site = adapterFor(panel, host)?.site.enabled ?? false;
  const done = {
    tools: [...panel.serverStates.values()].some(({ tools }) => tools.length > 0),
    site,
    switch: site && panel.settings.enabled && Boolean(choice?.selection.active),
  };
  const next = STEPS.find((step) => !done[step]);
  const lastServer = panel.settings.servers.at(-1);

  return (
    <section className="card stack" aria-label={t("panelFirstRun")} data-testid="first-run">
      <div className="row compact">
        <h2 className="grow">{t("panelFirstRun")}</h2>
        <IconButton
          icon={X}
          label={t("panelHideSteps")}
          onClick={onDismiss}
          data-testid="first-run-dismiss"
        />
      </div>
      <ol className="checklist stack">
        {STEPS.map((step, index) => (
          <li
            key={step}
            className={done[step] ? "success" : step === next ? "info" : "neutral"}
            aria-current={step === next ? "step" : undefined}
            data-testid={`step-${step}`}
            data-done={done[step]}
          >
            <span className="step-mark">
              {done[step] ? <Check role="img" aria-label={t("panelStepDone")} /> : index + 1}
            </span>
            <div className="grow stack tight">
              <span className={step === next ? "label" : "muted"}>{t(`panelStep_${step}`)}</span>
              {step === next && <p className="hint">{t(`panelStepHint_${step}`)}</p>}
              {step === "tools" && !done.tools && (
                <>
                  {lastServer && !isExplained(lastServer, panel) && <ServerFailure server={lastServer} />}
                  <div className="actions">
                    <Button
                      look="primary"
                      icon={Plus}
                      onClick={() => setAdding(true)}
                      data-testid="add-servers"
                    >
                      {t("panelAddTools")}
                    </Button>
                  </div>
                </>
              )}
              {step === "switch" && site && choice && (
                <AlwaysOnButton tab={{ id, host }} selection={choice.selection} />
              )}
            </div>
          </li>
        ))}
      </ol>
      {!next && (
        <Callout tone="success" testId="first-run-done">
          {t("panelFirstRunDone")}
        </Callout>
      )}
      {adding && <AddServersDialog onClose={() => setAdding(false)} />}
    </section>
  );
}

/** Stays until the user puts it away, or has run a first tool. */
export function FirstRun(): ReactNode {
  const [hidden, setHidden] = useStored("first-run-hidden");
  return hidden === null && <UntilFirstRun onDismiss={() => setHidden("yes")} />;
}

/** Undefined until it is known. */
export function useHasRunTool(): boolean | undefined {
  const { value: runs } = useLive(panelCommands.runs, null, "activity");
  return runs?.some(({ calls }) => calls.some(({ status }) => status === "done"));
}

function UntilFirstRun({ onDismiss }: { onDismiss(): void }): ReactNode {
  const hasRun = useHasRunTool();
  useEffect(() => {
    if (hasRun) onDismiss();
  }, [hasRun, onDismiss]);
  return hasRun === false && <Steps onDismiss={onDismiss} />;
}
