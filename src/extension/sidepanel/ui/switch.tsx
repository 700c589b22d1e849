import { type ReactNode, useId } from "react";

interface SwitchProps {
  label: string;
  checked: boolean;
  testId: string;
  onChange(checked: boolean): void;
  describedBy?: string;
}

export function Switch({ label, checked, testId, onChange, describedBy }: SwitchProps): ReactNode {
  return (
    <input
      type="checkbox"
      role="switch"
      className="switch"
      checked={checked}
      aria-checked={checked}
      aria-label={label}
      aria-describedby={describedBy}
      data-testid={testId}
      onChange={({ target }) => onChange(target.checked)}
    />
  );
}

export function SwitchRow({ hint, ...control }: SwitchProps & { hint: string }): ReactNode {
  const hintId = useId();
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: Switch is the input.
    <label className="row">
      <span className="grow">
        <span className="label">{control.label}</span>
        <span className="hint" id={hintId}>
          {hint}
        </span>
      </span>
      <Switch {...control} describedBy={hintId} />
    </label>
  );
}
