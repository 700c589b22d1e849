import { Pencil, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type ImportPreview, panelCommands, type ServerState } from "../../messages/panel.ts";
import { readTextFile } from "../files.ts";
import { FindingText } from "../site/script-check.tsx";
import { askForAccess } from "../state/access.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { toolCount, useTranslate } from "../translate.ts";
import { Button, Spinner } from "../ui/button.tsx";
import { Callout, ErrorCallout } from "../ui/callout.tsx";
import { FileButton } from "../ui/file-button.tsx";
import { reveal } from "../ui/reveal.ts";
import { useAction } from "../use-action.ts";

interface Chosen {
  name: string;
  text: string;
  preview: ImportPreview;
  /** The backup's servers, once the import is done. */
  tried?: ServerState[];
}

function Summary({ name, preview }: Chosen): ReactNode {
  const t = useTranslate();
  return (
    <div className="stack" data-testid="import-summary">
      <h3>{t(preview.changes.length > 0 ? "panelImportWillChange" : "panelImportNoChange", name)}</h3>
      <ul className="checklist stack tight">
        {preview.changes.map(({ kind, subject, details }, index) => (
          <li key={index} className={kind === "add" ? "success" : "info"}>
            {kind === "add" ? <Plus /> : <Pencil />}
            <div className="grow">
              <span className="label">
                {t(kind === "add" ? "panelImportAdds" : "panelImportUpdates", t(subject))}
              </span>
              {details.map((detail) => (
                <span className="hint" key={detail.key}>
                  {t(detail)}
                </span>
              ))}
            </div>
          </li>
        ))}
      </ul>
      {preview.brokenAdapters.map(({ host, finding }) => (
        <Callout tone="warning" key={host}>
          <p>
            {t("panelImportBrokenAdapter", host)} <FindingText finding={finding} />
          </p>
        </Callout>
      ))}
    </div>
  );
}

function Outcome({ preview, tried = [] }: Chosen): ReactNode {
  const t = useTranslate();
  const { settings, serverStates } = usePanel();
  // A permission that is granted after the import changes a server's status.
  const states = tried.map((state) => {
    const live = serverStates.get(state.id);
    return live?.status.state === "connected" && state.status.state === "failed" ? live : state;
  });
  const allWell =
    preview.brokenAdapters.length === 0 && states.every(({ status }) => status.state !== "failed");
  return (
    <Callout tone={allWell ? "success" : "warning"} testId="import-done">
      <strong>{t("panelImported")}</strong>
      {states.map(({ id, status, tools }) => (
        <p key={id}>
          {t(
            "panelNamed",
            settings.servers.find((server) => server.id === id)?.name ?? id,
            status.state === "failed" ? t(status.cause) : toolCount(t, tools.length),
          )}
        </p>
      ))}
      {preview.brokenAdapters.map(({ host, finding }) => (
        <p key={host}>
          {t("panelImportBrokenAdapter", host)} <FindingText finding={finding} />
        </p>
      ))}
    </Callout>
  );
}

export function ImportBackup(): ReactNode {
  const t = useTranslate();
  const action = useAction();
  const [chosen, setChosen] = useState<Chosen | null>(null);

  async function open(file: File): Promise<void> {
    setChosen(null);
    const text = await readTextFile(file);
    setChosen({ name: file.name, text, preview: await ask(panelCommands.previewImport, text) });
  }

  async function confirm(backup: Chosen): Promise<void> {
    askForAccess(backup.preview.hosts);
    const ids = await ask(panelCommands.applyImport, backup.text);
    const states = await ask(panelCommands.servers, null);
    setChosen({ ...backup, tried: states.filter(({ id }) => ids.includes(id)) });
  }

  return (
    <div className="card stack">
      <p className="muted">{t("panelImportHint")}</p>
      <div className="actions">
        <FileButton
          label={t("panelChooseBackup")}
          accept=".json,application/json"
          onFile={(file) => action.run(() => open(file))}
          testId="import-file"
        />
        {action.busy && !chosen && <Spinner />}
      </div>
      {chosen?.tried && <Outcome {...chosen} />}
      {chosen && !chosen.tried && (
        <>
          <hr />
          <Summary {...chosen} />
          <div className="actions end" ref={reveal}>
            <Button disabled={action.busy} onClick={() => setChosen(null)} data-testid="import-cancel">
              {t("panelCancel")}
            </Button>
            <Button
              look="primary"
              busy={action.busy}
              onClick={() => action.run(() => confirm(chosen))}
              data-testid="import-confirm"
            >
              {t("panelImport")}
            </Button>
          </div>
        </>
      )}
      <ErrorCallout error={action.error} testId="import-error" />
    </div>
  );
}
