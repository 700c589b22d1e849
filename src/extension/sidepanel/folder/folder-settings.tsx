import type { ReactNode } from "react";
import type { MessageKey } from "../../../core/i18n/notice.ts";
import type { ServerSettings } from "../../../core/mcp/server-settings.ts";
import type { Tool } from "../../../core/mcp/types.ts";
import { effectOf, type FolderSettings, folderSettings, rootOf } from "../../../core/workspace/folder.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Field } from "../ui/field.tsx";
import { Section } from "../ui/layout.tsx";
import { SwitchRow } from "../ui/switch.tsx";

const MODES: { mode: FolderSettings["mode"]; label: MessageKey; hint: MessageKey }[] = [
  { mode: "ask", label: "panelFolderAsk", hint: "panelFolderAskHint" },
  { mode: "edits", label: "panelFolderEdits", hint: "panelFolderEditsHint" },
  { mode: "commands", label: "panelFolderCommands", hint: "panelFolderCommandsHint" },
];

/** A folder's mode and its allowance for secrets. Nothing for any other server. */
export function FolderSection({
  server,
  tools,
}: {
  server: ServerSettings;
  tools: Pick<Tool, "meta">[];
}): ReactNode {
  const t = useTranslate();
  const { save, attempt } = usePanel();
  const tool = tools.find(({ meta }) => effectOf(server, meta));
  if (!tool) return null;
  const folder = folderSettings(server, rootOf(tool.meta));
  const hint = MODES.find(({ mode }) => mode === folder.mode)?.hint;

  function change(fields: Partial<FolderSettings>): void {
    attempt(save({ type: "server", id: server.id, change: { folder: { ...folder, ...fields } } }));
  }

  return (
    <Section title={t("panelFolder")}>
      <div className="card stack" data-testid="folder">
        <code className="clip" title={folder.root}>
          {folder.root}
        </code>
        <Field label={t("panelFolderMode")} hint={hint && t(hint)}>
          {(control) => (
            <select
              {...control}
              value={folder.mode}
              data-testid="folder-mode"
              onChange={({ target }) => change({ mode: MODES[target.selectedIndex]?.mode ?? "ask" })}
            >
              {MODES.map(({ mode, label }) => (
                <option key={mode} value={mode}>
                  {t(label)}
                </option>
              ))}
            </select>
          )}
        </Field>
        <SwitchRow
          label={t("panelFolderSecrets")}
          hint={t("panelFolderSecretsHint")}
          checked={folder.secrets}
          testId="folder-secrets"
          onChange={(secrets) => change({ secrets })}
        />
      </div>
    </Section>
  );
}
