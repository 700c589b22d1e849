import type { ReactNode } from "react";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";

interface PresetSelectProps {
  label: string;
  value: string | null;
  testId: string;
  onChange(presetId: string | null): void;
}

export function PresetSelect({ label, value, testId, onChange }: PresetSelectProps): ReactNode {
  const t = useTranslate();
  const { presets } = usePanel().settings;
  return (
    <label className="row">
      <span className="label fixed">{label}</span>
      <select
        value={value ?? ""}
        onChange={({ target }) => onChange(target.value || null)}
        data-testid={testId}
      >
        <option value="">{t("panelNoPreset")}</option>
        {presets.map(({ id, name }) => (
          <option key={id} value={id}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}
