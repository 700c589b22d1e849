import { CopyPlus, NotebookText, Plus, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Preset } from "../../../core/settings/schema.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { Badge } from "../ui/callout.tsx";
import { ConfirmDialog } from "../ui/dialog.tsx";
import { EmptyState, Page } from "../ui/layout.tsx";
import { PresetDialog } from "./form.tsx";

function PresetRow({ preset, onEdit }: { preset: Preset; onEdit(): void }): ReactNode {
  const t = useTranslate();
  const { settings, change, save } = usePanel();
  const [deleting, setDeleting] = useState(false);
  const hosts = Object.keys(settings.sites).filter(
    (host) => settings.sites[host]?.defaults.presetId === preset.id,
  );

  function duplicate(): void {
    change({
      type: "put-preset",
      preset: { ...preset, id: crypto.randomUUID(), name: t("panelCopyOf", preset.name) },
    });
  }

  return (
    <li className="stack tight" data-testid="preset" data-name={preset.name}>
      <div className="row close">
        <button type="button" className="opener" onClick={onEdit} data-testid="preset-open">
          <span className="grow">
            <span className="label clip">{preset.name}</span>
            <span className="hint clip">{preset.content.slice(0, 200)}</span>
          </span>
        </button>
        <IconButton
          icon={CopyPlus}
          label={t("panelDuplicate")}
          onClick={duplicate}
          data-testid="preset-duplicate"
        />
        <IconButton
          icon={Trash2}
          label={t("panelDelete")}
          onClick={() => setDeleting(true)}
          data-testid="preset-delete"
        />
      </div>
      {hosts.length > 0 && (
        <div className="actions">
          {hosts.map((host) => (
            <Badge key={host} tone="info">
              {t("panelDefaultOn", host)}
            </Badge>
          ))}
        </div>
      )}
      {deleting && (
        <ConfirmDialog
          title={t("panelDeleteTitle", preset.name)}
          text={t("panelDeletePresetText")}
          verb={t("panelDelete")}
          onConfirm={() => save({ type: "remove-preset", id: preset.id })}
          onClose={() => setDeleting(false)}
        />
      )}
    </li>
  );
}

export function PresetsView(): ReactNode {
  const t = useTranslate();
  const { presets } = usePanel().settings;
  const [editing, setEditing] = useState<Preset | null>(null);
  const addButton = (
    <Button
      look="primary"
      icon={Plus}
      onClick={() => setEditing({ id: crypto.randomUUID(), name: "", content: "" })}
      data-testid="preset-new"
    >
      {t("panelNewPreset")}
    </Button>
  );
  return (
    <Page title={t("panelView_presets")} action={presets.length > 0 && addButton}>
      {presets.length === 0 ? (
        <EmptyState icon={NotebookText} title={t("panelNoPresets")} text={t("panelNoPresetsText")}>
          {addButton}
        </EmptyState>
      ) : (
        <>
          <ul className="card list">
            {presets.map((preset) => (
              <PresetRow key={preset.id} preset={preset} onEdit={() => setEditing(preset)} />
            ))}
          </ul>
          <p className="hint centred">{t("panelPresetsHint")}</p>
        </>
      )}
      {editing && <PresetDialog preset={editing} onClose={() => setEditing(null)} />}
    </Page>
  );
}
