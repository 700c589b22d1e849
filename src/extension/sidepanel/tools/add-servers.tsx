import { PencilLine } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { type Notice, notice } from "../../../core/i18n/notice.ts";
import { own } from "../../../core/lib/own.ts";
import { fillPlaceholders, parseServerList } from "../../../core/mcp/server-list.ts";
import { panelCommands } from "../../messages/panel.ts";
import { readConfigFile } from "../files.ts";
import { askForAccess } from "../state/access.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Field, FieldError, Input, SecretInput } from "../ui/field.tsx";
import { FileButton } from "../ui/file-button.tsx";
import { Form } from "../ui/form.tsx";
import { useAction } from "../use-action.ts";
import { LocalServers, RemoteServers } from "./found-servers.tsx";
import { serversToPut, withoutOtherGateways } from "./pasted-servers.ts";
import { ServerDialog } from "./server-form.tsx";

const EXAMPLES =
  'http://127.0.0.1:8765/pair#token=…\nhttps://example.com/mcp\nnpx -y a-server\n{ "mcpServers": { … } }';

function PasteDialog({ onClose, onByHand }: { onClose(): void; onByHand(): void }): ReactNode {
  const t = useTranslate();
  const { settings, save } = usePanel();
  const opening = useAction();
  const [source, setSource] = useState<{ text: string; fileName?: string }>({ text: "" });
  const [values, setValues] = useState<Record<string, string>>({});
  const [refusals, setRefusals] = useState<Notice[]>([]);
  // Half-typed text is always wrong, so its errors wait for a paste, a file or the button.
  const [typing, setTyping] = useState(true);
  const [added, setAdded] = useState(false);
  const list = useMemo(() => parseServerList(source.text), [source.text]);
  const hasEntries = list.remote.length + list.local.length > 0;

  function show(next: typeof source, isWhole: boolean): void {
    setSource(next);
    setTyping(!isWhole);
    setRefusals([]);
    setAdded(false);
  }

  async function add(): Promise<void> {
    const { remote, problems } = fillPlaceholders(list, values);
    setTyping(false);
    setRefusals(hasEntries && list.remote.length === 0 ? [notice("panelOnlyLocalServers")] : problems);
    if (problems.length > 0 || remote.length === 0) return;
    askForAccess(remote.filter(({ enabled }) => enabled).map(({ url }) => new URL(url).hostname));
    const stored = await withoutOtherGateways(remote, settings.servers, (id) =>
      ask(panelCommands.testServer, id),
    );
    await save({ type: "put-servers", servers: serversToPut(remote, stored) });
    // The gateway command, or an entry that was left out, still needs the user.
    if (list.local.length + list.problems.length === 0) onClose();
    else setAdded(true);
  }

  return (
    <Dialog title={t("panelAddTools")} onClose={onClose}>
      <Form
        verb={t(added ? "panelClose" : "panelAdd")}
        onSubmit={added ? onClose : add}
        onCancel={onClose}
        testId="paste-add"
      >
        <Field
          label={t("panelPasteLabel")}
          hint={t("panelPasteHint")}
          error={typing || hasEntries ? null : list.problems[0]}
        >
          {(control) => (
            <textarea
              {...control}
              className="mono"
              rows={4}
              spellCheck={false}
              placeholder={EXAMPLES}
              value={source.text}
              onChange={({ target, nativeEvent }) =>
                show({ text: target.value }, (nativeEvent as InputEvent).inputType === "insertFromPaste")
              }
              data-testid="paste-text"
            />
          )}
        </Field>
        <div>
          <div className="actions">
            <FileButton
              label={t("panelOpenFile")}
              accept=".json,.jsonc,.toml,.txt,.md"
              onFile={(file) =>
                opening.run(async () => show({ text: await readConfigFile(file), fileName: file.name }, true))
              }
              testId="paste-file"
            />
            <Button icon={PencilLine} onClick={onByHand} data-testid="add-by-hand">
              {t("panelByHand")}
            </Button>
          </div>
          <FieldError error={opening.error} />
        </div>
        <RemoteServers remote={list.remote} />
        {list.placeholders.map(({ id, label, secret, default: fallback }) => {
          const Control = secret ? SecretInput : Input;
          return (
            <Field key={id} label={label} error={refusals.find(({ args }) => args[1] === id)}>
              {(control) => (
                <Control
                  {...control}
                  value={own(values, id) ?? fallback ?? ""}
                  onChange={(value) => setValues({ ...values, [id]: value })}
                  data-testid="placeholder"
                  data-name={id}
                />
              )}
            </Field>
          );
        })}
        {list.local.length > 0 && <LocalServers local={list.local} fileName={source.fileName} />}
        {list.problems.slice(hasEntries ? 0 : 1).map((problem) => (
          <Callout key={t(problem)} tone="warning" testId="paste-problem">
            {t(problem)}
          </Callout>
        ))}
        {refusals
          .filter(({ args }) => !list.placeholders.some(({ id }) => id === args[1]))
          .map((refusal) => (
            <FieldError key={t(refusal)} error={refusal} />
          ))}
        {added && (
          <Callout tone="success" testId="paste-done">
            {t("panelServersAdded", list.remote.map(({ name }) => name).join(", "))}
          </Callout>
        )}
      </Form>
    </Dialog>
  );
}

export function AddServersDialog({ onClose }: { onClose(): void }): ReactNode {
  const [byHand, setByHand] = useState(false);
  return byHand ? (
    <ServerDialog onClose={onClose} />
  ) : (
    <PasteDialog onClose={onClose} onByHand={() => setByHand(true)} />
  );
}
