import { Eye, Repeat } from "lucide-react";
import { type ReactNode, useState } from "react";
import { panelCommands } from "../../messages/panel.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { CodeBlock } from "../ui/code-block.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Section } from "../ui/layout.tsx";

/** Models count differently: about four ASCII characters make a token, and most others one each. */
function roughTokens(text: string): number {
  const ascii = text.replace(/\P{ASCII}/gu, "").length;
  return Math.ceil((ascii / 4 + text.length - ascii) / 10) * 10;
}

export function Instructions({
  tabId,
  text,
  reachable,
}: {
  tabId: number;
  text: string;
  reachable: boolean;
}): ReactNode {
  const t = useTranslate();
  const { attempt } = usePanel();
  const [previewing, setPreviewing] = useState(false);
  const [reminded, setReminded] = useState(false);
  const size = t("panelTextSize", text.length, roughTokens(text));

  async function remind(): Promise<void> {
    setReminded((await ask(panelCommands.orderTab, { tabId, order: "remind" })) !== null);
    setTimeout(setReminded, 5000, false);
  }

  return (
    <Section title={t("panelInstructions")}>
      <div className="card stack">
        <p className="muted" data-testid="injection-size">
          {text ? size : t("panelNothingInjected")}
        </p>
        {text && (
          <div className="actions">
            <Button icon={Eye} onClick={() => setPreviewing(true)} data-testid="injection-open">
              {t("panelPreview")}
            </Button>
            <Button
              icon={Repeat}
              disabled={!reachable}
              onClick={() => attempt(remind())}
              data-testid="remind"
            >
              {t("panelRemind")}
            </Button>
          </div>
        )}
        {reminded && <Callout tone="success">{t("panelReminded")}</Callout>}
      </div>
      {previewing && (
        <Dialog title={t("panelInstructions")} onClose={() => setPreviewing(false)}>
          <p className="muted">{t("panelPreviewText")}</p>
          <CodeBlock label={size} text={text} testId="injection-text" />
        </Dialog>
      )}
    </Section>
  );
}
