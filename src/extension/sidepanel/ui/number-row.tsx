import { type ReactNode, useId, useState } from "react";
import type * as z from "zod";
import type { Notice } from "../../../core/i18n/notice.ts";
import { rangeNotice, readNumber } from "../numbers.ts";
import { FieldError, Input } from "./field.tsx";

interface NumberRowProps {
  label: string;
  unit: string;
  value: number;
  schema: z.ZodNumber;
  testId: string;
  onCommit(value: number): void;
}

/** Saves on Enter or on leaving the field. A value out of range stays as typed, with the range beside it. */
export function NumberRow({ label, unit, value, schema, testId, onCommit }: NumberRowProps): ReactNode {
  const id = useId();
  const errorId = useId();
  const [typed, setTyped] = useState<string | null>(null);
  const [error, setError] = useState<Notice | null>(null);

  function commit(): void {
    if (typed === null) return;
    const parsed = schema.safeParse(readNumber(typed));
    setError(parsed.success ? null : rangeNotice(schema));
    if (!parsed.success) return;
    onCommit(parsed.data);
    setTyped(null);
  }

  return (
    <div>
      <div className="row">
        <label className="grow" htmlFor={id}>
          {label}
        </label>
        <span className="number">
          <Input
            id={id}
            inputMode="decimal"
            value={typed ?? String(value)}
            aria-invalid={error !== null}
            aria-describedby={errorId}
            data-testid={testId}
            onChange={setTyped}
            onBlur={commit}
            onKeyDown={({ key }) => key === "Enter" && commit()}
          />
          <span className="hint">{unit}</span>
        </span>
      </div>
      <div id={errorId}>
        <FieldError error={error} />
      </div>
    </div>
  );
}
