import { CircleDot, Download, Eye } from "lucide-react";
import { type ReactNode, useState } from "react";
import { panelCommands } from "../../messages/panel.ts";
import type { TabReport } from "../../messages/tab.ts";
import { datedName, saveTextFile } from "../files.ts";
import type { WebTab } from "../state/active-tab.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { CodeBlock } from "../ui/code-block.tsx";
import { Dialog } from "../ui/dialog.tsx";

function SamplePreview({
  host,
  sample,
  onClose,
}: {
  host: string;
  sample: string;
  onClose(): void;
}): ReactNode {
  const t = useTranslate();
  return (
    <Dialog title={t("panelSample")} onClose={onClose}>
      <Callout tone="warning">{t("panelSampleWarning")}</Callout>
      <CodeBlock label={t("panelCharacters", sample.length)} text={sample} testId="sample-text" />
      <div className="actions end">
        <Button
          look="primary"
          icon={Download}
          onClick={() => saveTextFile(datedName(`sample-${host}`), sample)}
          data-testid="sample-save"
        >
          {t("panelSaveToFile")}
        </Button>
      </div>
    </Dialog>
  );
}

interface RecordSampleProps {
  tab: WebTab;
  report: TabReport;
  onOrdered(): unknown;
}

export function RecordSample({
  tab,
  report: { recording, sample, sampleProblem },
  onOrdered,
}: RecordSampleProps): ReactNode {
  const t = useTranslate();
  const { attempt } = usePanel();
  const [previewing, setPreviewing] = useState(false);
  const give = (order: "record" | "finish-recording" | "cancel-recording"): void =>
    attempt(ask(panelCommands.orderTab, { tabId: tab.id, order }).then(onOrdered));
  return (
    <>
      {recording ? (
        <Callout tone="info" testId="recording">
          {t("panelRecording")}
        </Callout>
      ) : (
        <p className="hint">{t(sample ? "panelSampleReady" : "panelRecordHint")}</p>
      )}
      {sampleProblem && <Callout tone="error">{t("repairSampleFailed", t(sampleProblem))}</Callout>}
      <div className="actions">
        {sample && !recording && (
          <Button look="primary" icon={Eye} onClick={() => setPreviewing(true)} data-testid="sample-open">
            {t("panelPreview")}
          </Button>
        )}
        {recording && (
          <Button onClick={() => give("finish-recording")} data-testid="record-finish">
            {t("repairFinish")}
          </Button>
        )}
        <Button
          icon={recording ? undefined : CircleDot}
          onClick={() => give(recording ? "cancel-recording" : "record")}
          data-testid="record"
        >
          {t(recording ? "panelCancel" : "panelRecord")}
        </Button>
      </div>
      {previewing && sample && (
        <SamplePreview host={tab.host} sample={sample} onClose={() => setPreviewing(false)} />
      )}
    </>
  );
}
