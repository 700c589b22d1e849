import { Play } from "lucide-react";
import { type ReactNode, useCallback, useState } from "react";
import { HOOKS } from "../../../core/adapter/check/findings.ts";
import { MAX_SAMPLE_MEGABYTES, readSample, type Sample } from "../../../core/adapter/sample/format.ts";
import { lessonCommands } from "../../messages/learn.ts";
import { readTextFile } from "../files.ts";
import type { WebTab } from "../state/active-tab.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { ErrorCallout } from "../ui/callout.tsx";
import { CodeBlock } from "../ui/code-block.tsx";
import { FileButton } from "../ui/file-button.tsx";
import { Section } from "../ui/layout.tsx";
import { StatusIcon } from "../ui/status-icon.tsx";
import { useAction } from "../use-action.ts";
import { useTabReport } from "./notices.tsx";
import { FindingText } from "./script-check.tsx";
import { useTrial } from "./use-trial.ts";

const STATUSES = { ok: "done", warning: "unknown", error: "failed" } as const;

function Verdicts({ script, sample }: { script: string; sample: Sample }): ReactNode {
  const t = useTranslate();
  const tried = useTrial(
    script,
    useCallback((text: string) => ask(lessonCommands.trySample, { script: text, sample }), [sample]),
  );
  const report = tried?.value;
  if (!report)
    return (
      <p className="hint">{tried?.failure ? <FindingText finding={tried.failure} /> : t("panelChecking")}</p>
    );
  return (
    <>
      <ul className="checklist stack tight">
        {HOOKS.map((hook) => {
          const verdict = report.verdicts[hook];
          return (
            <li key={hook} data-testid="sample-verdict" data-state={verdict.severity}>
              <StatusIcon status={STATUSES[verdict.severity]} />
              <div className="grow">
                {hook}
                <p className={verdict.severity === "ok" ? "hint" : `hint toned ${verdict.severity}`}>
                  <FindingText finding={verdict} />
                </p>
              </div>
            </li>
          );
        })}
      </ul>
      {report.answer !== undefined && (
        <CodeBlock label={t("repairAnswer")} text={report.answer} testId="sample-answer" />
      )}
    </>
  );
}

function RecordedSample({ tab, onText }: { tab: WebTab; onText(text: string): void }): ReactNode {
  const t = useTranslate();
  const text = useTabReport(tab).value?.sample;
  return (
    text && (
      <Button icon={Play} onClick={() => onText(text)} data-testid="sample-use">
        {t("repairUseRecorded")}
      </Button>
    )
  );
}

export function SampleTrial({ host, script }: { host: string; script: string }): ReactNode {
  const t = useTranslate();
  const { tab } = usePanel();
  const action = useAction();
  const [sample, setSample] = useState<Sample | null>(null);
  const open = (text: string | Promise<string>): void =>
    void action.run(async () => setSample(readSample(await text)));
  return (
    <Section title={t("repairTryTitle")}>
      <div className="card stack" data-testid="sample-trial">
        {sample ? <Verdicts script={script} sample={sample} /> : <p className="hint">{t("repairTryHint")}</p>}
        <ErrorCallout error={action.error} testId="sample-error" />
        <div className="actions">
          {tab?.host === host && <RecordedSample tab={tab} onText={open} />}
          <FileButton
            label={t("repairOpenSample")}
            accept=".json"
            onFile={(file) => open(readTextFile(file, MAX_SAMPLE_MEGABYTES))}
            testId="sample-file"
          />
        </div>
      </div>
    </Section>
  );
}
