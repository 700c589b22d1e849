import type { ReactNode } from "react";
import { CHECK_STEPS, type TabReport } from "../../messages/tab.ts";
import { useTranslate } from "../translate.ts";
import { StatusIcon } from "../ui/status-icon.tsx";

export function SelfCheck({ results }: { results: TabReport["selfCheck"] }): ReactNode {
  const t = useTranslate();
  return (
    <div className="stack tight">
      <div>
        <h2>{t("panelSelfCheck")}</h2>
        <p className="hint">{t("panelSelfCheckHint")}</p>
      </div>
      <ul className="checklist stack tight">
        {CHECK_STEPS.map((step) => {
          const result = results[step];
          const status = result === undefined ? "untried" : result === "ok" ? "done" : "failed";
          return (
            <li key={step} data-testid={`check-${step}`} data-state={status}>
              <StatusIcon status={status} />
              <div className="grow">
                <span className={result ? undefined : "muted"}>{t(`panelCheck_${step}`)}</span>
                {typeof result === "object" && <p className="hint toned error">{t(result)}</p>}
              </div>
            </li>
          );
        })}
      </ul>
    </div>
  );
}
