import type { LucideIcon } from "lucide-react";
import { type ReactNode, useId } from "react";

interface SegmentedProps<Value extends string> {
  label: string;
  value: Value;
  options: { value: Value; label: string; icon?: LucideIcon }[];
  /** Each option gets `<testId>-<value>`. */
  testId: string;
  onChange(value: Value): void;
}

export function Segmented<Value extends string>(props: SegmentedProps<Value>): ReactNode {
  const name = useId();
  return (
    <fieldset className="field">
      <legend className="label">{props.label}</legend>
      <div className="segmented">
        {props.options.map(({ value, label, icon: Icon }) => (
          <label key={value} data-testid={`${props.testId}-${value}`}>
            <input
              type="radio"
              className="unseen"
              name={name}
              checked={value === props.value}
              onChange={() => props.onChange(value)}
            />
            {Icon && <Icon />}
            {label}
          </label>
        ))}
      </div>
    </fieldset>
  );
}
