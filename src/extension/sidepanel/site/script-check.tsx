import type { ReactNode } from "react";
import type { CheckReport } from "../../../core/adapter/check/check.ts";
import { type Finding, isError } from "../../../core/adapter/check/findings.ts";
import { panelCommands } from "../../messages/panel.ts";
import { ask } from "../state/background.ts";
import { useTranslate } from "../translate.ts";
import { Callout } from "../ui/callout.tsx";
import { useTrial } from "./use-trial.ts";

export type ScriptCheck = CheckReport & { script: string };

export function runCheck(script: string): Promise<CheckReport> {
  return ask(panelCommands.checkScript, script);
}

export function useScriptCheck(script: string): ScriptCheck | null {
  const tried = useTrial(script, runCheck);
  return (
    tried && {
      script: tried.script,
      meta: null,
      findings: tried.failure ? [tried.failure] : [],
      ...tried.value,
    }
  );
}

export function FindingText({
  finding: { cause, line },
}: {
  finding: Pick<Finding, "cause" | "line">;
}): ReactNode {
  const t = useTranslate();
  return line ? t("repairAtLine", line, t(cause)) : t(cause);
}

export function CheckVerdict({ check, script }: { check: ScriptCheck | null; script: string }): ReactNode {
  const t = useTranslate();
  const failed = check?.findings.some(isError);
  const state = check?.script !== script ? "checking" : failed ? "failed" : "passed";
  return (
    <div className="stack tight" data-testid="script-check" data-state={state}>
      {!check && <Callout tone="info">{t("panelChecking")}</Callout>}
      {check?.meta && !failed && (
        <Callout tone="success">{t("panelScriptFits", check.meta.adapterName)}</Callout>
      )}
      {check?.findings.map((finding) => (
        <Callout key={JSON.stringify(finding)} tone={finding.severity}>
          <FindingText finding={finding} />
        </Callout>
      ))}
    </div>
  );
}
