import { type ReactNode, useState } from "react";
import { notice } from "../../../core/i18n/notice.ts";
import type { Preset } from "../../../core/settings/schema.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { ConfirmDialog, Dialog } from "../ui/dialog.tsx";
import { Field, TextField } from "../ui/field.tsx";
import { Form } from "../ui/form.tsx";

export function PresetDialog({ preset, onClose }: { preset: Preset; onClose(): void }): ReactNode {
  const t = useTranslate();
  const { settings, save } = usePanel();
  const [name, setName] = useState(preset.name);
  const [content, setContent] = useState(preset.content);
  const [submitted, setSubmitted] = useState(false);
  const [discarding, setDiscarding] = useState(false);
  const [isNew] = useState(!settings.presets.some(({ id }) => id === preset.id));
  const leave = (): void => (content === preset.content ? onClose() : setDiscarding(true));

  async function submit(): Promise<void> {
    setSubmitted(true);
    if (!name.trim()) return;
    await save({ type: "put-preset", preset: { id: preset.id, name: name.trim(), content } });
    onClose();
  }

  return (
    <Dialog title={t(isNew ? "panelNewPreset" : "panelEditPreset")} onClose={leave}>
      <Form verb={t("panelSave")} onSubmit={submit} onCancel={leave} testId="preset-save">
        <TextField
          label={t("panelName")}
          value={name}
          error={submitted && !name.trim() ? notice("panelNameNeeded") : null}
          onChange={setName}
          data-testid="preset-name"
        />
        <Field label={t("panelPresetText")} hint={t("panelCharacters", content.length)}>
          {(control) => (
            <textarea
              {...control}
              rows={12}
              placeholder={t("panelPresetExample")}
              value={content}
              onChange={({ target }) => setContent(target.value)}
              data-testid="preset-content"
            />
          )}
        </Field>
      </Form>
      {discarding && (
        <ConfirmDialog
          title={t("panelDiscardTitle")}
          text={t("panelDiscardText")}
          verb={t("panelDiscard")}
          onConfirm={onClose}
          onClose={() => setDiscarding(false)}
        />
      )}
    </Dialog>
  );
}
