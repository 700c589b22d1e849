import { Download } from "lucide-react";
import { lazy, type ReactNode, Suspense, useEffect, useState } from "react";
import { isError } from "../../../core/adapter/check/findings.ts";

import { readTextFile, saveTextFile } from "../files.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { Badge, ErrorCallout } from "../ui/callout.tsx";
import { ConfirmDialog } from "../ui/dialog.tsx";
import { FileButton } from "../ui/file-button.tsx";
import { Section } from "../ui/layout.tsx";
import { useAction } from "../use-action.ts";
import { CheckVerdict, runCheck, useScriptCheck } from "./script-check.tsx";

const CodeEditor = lazy(() => import("./code-editor.tsx"));

interface ScriptEditorProps {
  host: string;
  isBundled: boolean;
  saved: string;
  draft: string | null;
  onDraft(draft: string | null): void;
  onSave(script: string): Promise<void>;
}

export function ScriptEditor({
  host,
  isBundled,
  saved,
  draft,
  onDraft,
  onSave,
}: ScriptEditorProps): ReactNode {
  const t = useTranslate();
  const action = useAction();
  const [discarding, setDiscarding] = useState(false);
  const script = draft ?? saved;
  const check = useScriptCheck(script);
  const problem = check?.script === script ? check.findings.find(isError) : undefined;
  const edit = (text: string): void => onDraft(text === saved ? null : text);

  async function saveIfSound(): Promise<void> {
    // The verdict on screen may be about the text of a moment ago.
    const { findings } = await runCheck(script);
    if (!findings.some(isError)) await onSave(script);
  }

  // The draft is dropped only once it equals what is saved, so typing during a save is kept.
  useEffect(() => {
    if (draft === saved) onDraft(null);
  }, [draft, saved, onDraft]);

  const origin = t(isBundled ? "panelBundled" : "panelOwnScript");
  return (
    <Section
      title={t("panelAdapterScript")}
      action={draft === null ? <Badge>{origin}</Badge> : <Badge tone="warning">{t("panelUnsaved")}</Badge>}
    >
      <div className="stack">
        <Suspense fallback={<div className="editor" aria-busy />}>
          <CodeEditor
            label={t("panelAdapterScript")}
            text={script}
            errorLine={problem?.line}
            errorText={problem && t(problem.cause)}
            onChange={edit}
          />
        </Suspense>
        <CheckVerdict check={check} script={script} />
        <ErrorCallout error={action.error} testId="script-error" />
        <div className="actions">
          <FileButton
            label={t("panelImport")}
            accept=".js,.txt"
            onFile={(file) => action.run(async () => edit(await readTextFile(file)))}
            testId="script-file"
          />
          <Button
            icon={Download}
            onClick={() => saveTextFile(`${host}.adapter.js`, script)}
            data-testid="script-export"
          >
            {t("panelExport")}
          </Button>
          <div className="actions end pushed">
            {draft !== null && (
              <Button look="quiet" onClick={() => setDiscarding(true)} data-testid="script-discard">
                {t("panelDiscard")}
              </Button>
            )}
            <Button
              look="primary"
              disabled={draft === null || Boolean(problem)}
              busy={action.busy}
              onClick={() => action.run(saveIfSound)}
              data-testid="script-save"
            >
              {t(isBundled ? "panelSaveCopy" : "panelSave")}
            </Button>
          </div>
        </div>
      </div>
      {discarding && (
        <ConfirmDialog
          title={t("panelDiscardTitle")}
          text={t("panelDiscardText")}
          verb={t("panelDiscard")}
          onConfirm={() => onDraft(null)}
          onClose={() => setDiscarding(false)}
        />
      )}
    </Section>
  );
}
