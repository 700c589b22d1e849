import { type ReactNode, useState } from "react";
import { type Notice, notice } from "../../../core/i18n/notice.ts";
import { own } from "../../../core/lib/own.ts";
import {
  fillLocal,
  fillPlaceholders,
  type Placeholder,
  type RemoteEntry,
  type ServerList,
  withDefaults,
} from "../../../core/mcp/server-list.ts";
import { companionCommands, needsSetup } from "../../messages/companion.ts";
import { panelCommands } from "../../messages/panel.ts";
import { askForAccess } from "../state/access.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { LocalServers, RemoteServers } from "../tools/found-servers.tsx";
import { serversToPut, withoutOtherGateways } from "../tools/pasted-servers.ts";
import { useTranslate } from "../translate.ts";
import { Callout } from "../ui/callout.tsx";
import { Field, FieldError, Input, SecretInput } from "../ui/field.tsx";
import { Form } from "../ui/form.tsx";
import { CommandReview } from "./commands.tsx";

interface ReviewProps {
  list: ServerList;
  fileName?: string;
  onTry?(): void;
  onClose(): void;
  /** Where the list comes from. */
  children?: ReactNode;
}

interface Outcome {
  list: ServerList;
  refusals: Notice[];
  added?: string[];
}

interface BlankProps {
  placeholder: Placeholder;
  value: string | undefined;
  error: Notice | undefined;
  onChange(value: string): void;
}

function Blank({ placeholder, value, error, onChange }: BlankProps): ReactNode {
  const t = useTranslate();
  const { id, label, secret, optional, default: fallback } = placeholder;
  const Control = secret ? SecretInput : Input;
  return (
    <Field label={label} hint={optional ? t("panelLocalOptional") : undefined} error={error}>
      {(control) => (
        <Control
          {...control}
          value={value ?? fallback ?? ""}
          onChange={onChange}
          data-testid="placeholder"
          data-name={id}
        />
      )}
    </Field>
  );
}

/** Shows what a list would add, asks for its blanks, and adds it. No command reaches the companion another way. */
export function ListReview({ list, fileName, onTry, onClose, children }: ReviewProps): ReactNode {
  const t = useTranslate();
  const { settings, companion, save } = usePanel();
  const [values, setValues] = useState<Record<string, string>>({});
  const [outcome, setOutcome] = useState<Outcome>();
  const { refusals = [], added } = outcome?.list === list ? outcome : {};
  const hasEntries = list.remote.length + list.local.length > 0;
  const local = needsSetup(companion) ? [] : list.local;
  const blanks = new Map(
    [...(local.length > 0 ? list.localPlaceholders : []), ...list.placeholders].map((blank) => [
      blank.id,
      blank,
    ]),
  );

  async function addRemote(remote: RemoteEntry[]): Promise<void> {
    askForAccess(remote.filter(({ enabled }) => enabled).map(({ url }) => new URL(url).hostname));
    const stored = await withoutOtherGateways(remote, settings.servers, (id) =>
      ask(panelCommands.testServer, id),
    );
    await save({ type: "put-servers", servers: serversToPut(remote, stored) });
  }

  async function add(): Promise<void> {
    onTry?.();
    const { remote, problems } = fillPlaceholders(list, values);
    const filled = local.map((entry) => fillLocal(entry, withDefaults(list.localPlaceholders, values)));
    const commands = filled.flatMap((entry) => ("local" in entry ? entry.local : []));
    problems.push(...filled.flatMap((entry) => ("problem" in entry ? entry.problem : [])));
    if (hasEntries && list.remote.length + local.length === 0) problems.push(notice("panelOnlyLocalServers"));
    setOutcome({ list, refusals: problems });
    if (problems.length > 0 || !hasEntries) return;

    if (remote.length > 0) await addRemote(remote);
    if (commands.length > 0) await ask(companionCommands.addEntries, commands);
    // The gateway command, or an entry that was left out, still needs the user.
    if (local.length === list.local.length && list.problems.length === 0) onClose();
    else setOutcome({ list, refusals: [], added: [...remote, ...commands].map(({ name }) => name) });
  }

  const verb = local.some(({ enabled }) => enabled) ? "panelLocalAddAndRun" : "panelAdd";
  return (
    <Form
      verb={t(added ? "panelClose" : verb)}
      onSubmit={added ? onClose : add}
      onCancel={onClose}
      testId="paste-add"
    >
      {children}
      <RemoteServers remote={list.remote} />
      {local.length > 0 && <CommandReview local={local} />}
      {[...blanks].map(([id, placeholder]) => (
        <Blank
          key={id}
          placeholder={placeholder}
          value={own(values, id)}
          error={refusals.find(({ args }) => args[1] === id)}
          onChange={(value) => setValues({ ...values, [id]: value })}
        />
      ))}
      {local.length < list.local.length && <LocalServers local={list.local} fileName={fileName} />}
      {list.problems.slice(hasEntries ? 0 : 1).map((problem) => (
        <Callout key={t(problem)} tone="warning" testId="paste-problem">
          {t(problem)}
        </Callout>
      ))}
      {refusals
        .filter(({ args }) => !blanks.has(args[1] ?? ""))
        .map((refusal) => (
          <FieldError key={t(refusal)} error={refusal} />
        ))}
      {added && (
        <Callout tone="success" testId="paste-done">
          {t("panelServersAdded", added.join(", "))}
        </Callout>
      )}
    </Form>
  );
}
