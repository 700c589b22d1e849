import { type ReactNode, useState } from "react";
import { NoticeError, notice } from "../../../core/i18n/notice.ts";
import type { FoundConfig } from "../../../core/local/protocol.ts";
import type { ServerEntry } from "../../../core/mcp/lists/types.ts";
import { commandLineOf, type ServerList, toServerList } from "../../../core/mcp/server-list.ts";
import { companionCommands } from "../../messages/companion.ts";
import { useLive } from "../state/use-live.ts";
import { useTranslate } from "../translate.ts";
import { Spinner } from "../ui/button.tsx";
import { Callout, ErrorCallout } from "../ui/callout.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Form } from "../ui/form.tsx";
import { Section } from "../ui/layout.tsx";
import { ListReview } from "./review.tsx";

/** The picked entries, with the questions that they alone raise. Picking one switches it on. */
function listOf(picked: ServerEntry[], configs: FoundConfig[]): ServerList {
  const asked = configs.flatMap(({ list }) => [...list.placeholders, ...list.localPlaceholders]);
  return toServerList({
    entries: picked
      .map((entry) => ({ ...entry, enabled: true }))
      .map((entry) => ("command" in entry ? { local: entry, line: 0 } : { remote: entry, line: 0 })),
    inputs: asked.map(({ label, secret, ...rest }) => ({ ...rest, description: label, password: secret })),
  });
}

/** The servers that other apps on this computer list. Picking leads on to the same review as pasting. */
export function OtherAppsDialog({ onClose }: { onClose(): void }): ReactNode {
  const t = useTranslate();
  const { value: configs, error } = useLive(companionCommands.findConfigs, null);
  const [picked, setPicked] = useState<ServerEntry[]>([]);
  const [reviewed, setReviewed] = useState<ServerList>();

  function review(): void {
    if (picked.length === 0) throw new NoticeError(notice("panelLocalPickOne"));
    setReviewed(listOf(picked, configs ?? []));
  }

  if (reviewed) {
    return (
      <Dialog title={t("panelLocalOtherApps")} onClose={onClose}>
        <ListReview list={reviewed} onClose={onClose} />
      </Dialog>
    );
  }

  const row = (entry: ServerEntry, index: number): ReactNode => (
    <label key={index} className="row" data-testid="app-server" data-name={entry.name}>
      <input
        type="checkbox"
        checked={picked.includes(entry)}
        onChange={({ target }) =>
          setPicked(target.checked ? [...picked, entry] : picked.filter((other) => other !== entry))
        }
      />
      <span className="grow">
        <span className="label clip">{entry.name}</span>
        <span className="hint clip">
          {"command" in entry ? commandLineOf(entry) : entry.url.replace(/[?#].*/, "")}
        </span>
      </span>
    </label>
  );

  return (
    <Dialog title={t("panelLocalOtherApps")} onClose={onClose}>
      <Form verb={t("panelLocalNext")} onSubmit={review} onCancel={onClose} testId="apps-next">
        <ErrorCallout error={error} />
        {!configs && !error && <Spinner />}
        {configs?.length === 0 && <p className="muted">{t("panelLocalNoApps")}</p>}
        {configs?.map(({ app, file, list }) => (
          <Section key={file} title={app}>
            <span className="hint">{file}</span>
            <div className="card list nested">{[...list.local, ...list.remote].map(row)}</div>
            {list.problems.map((problem) => (
              <Callout key={t(problem)} tone="warning">
                {t(problem)}
              </Callout>
            ))}
          </Section>
        ))}
      </Form>
    </Dialog>
  );
}
