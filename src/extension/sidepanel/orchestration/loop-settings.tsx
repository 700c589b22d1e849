import type { ReactNode } from "react";
import {
  type LoopSettings,
  loopSchema,
  MAX_RESULT_CHARACTERS,
  resultCharactersSchema,
} from "../../../core/settings/schema.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Section } from "../ui/layout.tsx";
import { NumberRow } from "../ui/number-row.tsx";
import { Segmented } from "../ui/segmented.tsx";

function LoopNumber({ field }: { field: Exclude<keyof LoopSettings, "autoSend"> }): ReactNode {
  const t = useTranslate();
  const { settings, change } = usePanel();
  return (
    <NumberRow
      label={t(`panelLoop_${field}`)}
      unit={t(`panelUnit_${field}`)}
      value={settings.loop[field] ?? MAX_RESULT_CHARACTERS}
      schema={field === "resultCharacters" ? resultCharactersSchema : loopSchema.shape[field]}
      onCommit={(value) => change({ type: "loop", change: { [field]: value } })}
      testId={`loop-${field}`}
    />
  );
}

export function Sending(): ReactNode {
  const t = useTranslate();
  const { settings, change } = usePanel();
  const { autoSend } = settings.loop;
  return (
    <Section title={t("panelSending")} action={<span className="hint">{t("panelAllTabs")}</span>}>
      <div className="card stack">
        <div>
          <Segmented
            label={t("panelWhenResultReady")}
            value={autoSend ? "auto" : "fill"}
            options={[
              { value: "auto", label: t("panelAutoSend") },
              { value: "fill", label: t("panelFillOnly") },
            ]}
            onChange={(mode) => change({ type: "loop", change: { autoSend: mode === "auto" } })}
            testId="send-mode"
          />
          <p className="hint below">{t(autoSend ? "panelAutoSendHint" : "panelFillOnlyHint")}</p>
        </div>
        {autoSend && (
          <div className="stack tight">
            <LoopNumber field="delaySeconds" />
            <LoopNumber field="stepLimit" />
          </div>
        )}
        <div>
          <LoopNumber field="resultCharacters" />
          <p className="hint below">{t("panelResultCharactersHint")}</p>
        </div>
      </div>
    </Section>
  );
}

export function Reminders(): ReactNode {
  const t = useTranslate();
  return (
    <Section title={t("panelReminders")} action={<span className="hint">{t("panelAllTabs")}</span>}>
      <div className="card stack tight">
        <p className="hint">{t("panelRemindersHint")}</p>
        <LoopNumber field="remindAfterMessages" />
        <LoopNumber field="remindAfterCharacters" />
      </div>
    </Section>
  );
}
