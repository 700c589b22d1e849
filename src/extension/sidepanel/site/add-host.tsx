import { type ReactNode, useState } from "react";
import { notice } from "../../../core/i18n/notice.ts";
import { readHost } from "../../../core/settings/host.ts";
import { panelCommands } from "../../messages/panel.ts";
import { navigate } from "../route.ts";
import { askForAccess } from "../state/access.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Dialog } from "../ui/dialog.tsx";
import { Field, TextField } from "../ui/field.tsx";
import { Form } from "../ui/form.tsx";
import { adapterFor } from "./adapters.ts";

export function AddHostDialog({ onClose }: { onClose(): void }): ReactNode {
  const t = useTranslate();
  const panel = usePanel();
  const { tab, save } = panel;
  // An adapter that names no host is there to be copied.
  const starts = panel.bundled.toSorted((a, b) => Math.sign(a.hosts.length) - Math.sign(b.hosts.length));
  const [typed, setTyped] = useState(tab && !adapterFor(panel, tab.host) ? tab.host : "");
  const [startId, setStartId] = useState(starts[0]?.id);
  const [submitted, setSubmitted] = useState(false);
  const host = readHost(typed);

  async function add(): Promise<void> {
    setSubmitted(true);
    const start = starts.find(({ id }) => id === startId);
    if (!host || !start) return;
    askForAccess([host]);
    if (!adapterFor(panel, host)) {
      const script = await ask(panelCommands.bundledScript, start.id);
      await save({
        type: "site",
        host,
        change: { enabled: true, script, copiedFrom: { id: start.id, version: start.version } },
      });
    }
    onClose();
    navigate("site", host);
  }

  return (
    <Dialog title={t("panelAddSite")} onClose={onClose}>
      <Form verb={t("panelAdd")} onSubmit={add} onCancel={onClose} testId="host-save">
        <TextField
          label={t("panelHost")}
          hint={t("panelHostHint")}
          placeholder="chat.example.com"
          inputMode="url"
          value={typed}
          error={submitted && !host ? notice("panelBadHost") : null}
          onChange={setTyped}
          data-testid="host-name"
        />
        <Field label={t("panelStartFrom")} hint={t("panelStartFromHint")}>
          {(control) => (
            <select
              {...control}
              value={startId}
              onChange={({ target }) => setStartId(target.value)}
              data-testid="host-start"
            >
              {starts.map(({ id, name }) => (
                <option key={id} value={id}>
                  {name}
                </option>
              ))}
            </select>
          )}
        </Field>
      </Form>
    </Dialog>
  );
}
