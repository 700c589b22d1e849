import { CircleAlert, Eye, EyeOff, Search } from "lucide-react";
import { type ComponentProps, type ReactNode, useId, useState } from "react";
import type { Notice } from "../../../core/i18n/notice.ts";
import { useTranslate } from "../translate.ts";
import { IconButton } from "./button.tsx";

export interface ControlProps {
  id: string;
  "aria-invalid": boolean;
  "aria-describedby": string;
}

interface FieldProps {
  label: string;
  hint?: string;
  error?: Notice | null;
  children(control: ControlProps): ReactNode;
}

/** Ties a label, a hint and an error to one control. */
export function Field({ label, hint, error, children }: FieldProps): ReactNode {
  const id = useId();
  const noteId = useId();
  return (
    <div className="field">
      <label className="label" htmlFor={id}>
        {label}
      </label>
      {children({ id, "aria-invalid": Boolean(error), "aria-describedby": noteId })}
      <div id={noteId}>
        {error ? <FieldError error={error} /> : hint && <p className="hint below">{hint}</p>}
      </div>
    </div>
  );
}

export function FieldError({ error }: { error: Notice | null | undefined }): ReactNode {
  const t = useTranslate();
  if (!error) return null;
  return (
    <p className="field-error" role="alert">
      <CircleAlert />
      {t(error)}
    </p>
  );
}

type InputProps = Omit<ComponentProps<"input">, "onChange"> & { onChange(value: string): void };

export function Input({ onChange, ...rest }: InputProps): ReactNode {
  return (
    <input
      autoComplete="off"
      spellCheck={false}
      onChange={({ target }) => onChange(target.value)}
      {...rest}
    />
  );
}

export function TextField({
  label,
  hint,
  error,
  ...input
}: Omit<FieldProps, "children"> & InputProps): ReactNode {
  return (
    <Field label={label} hint={hint} error={error}>
      {(control) => <Input {...control} {...input} />}
    </Field>
  );
}

export function SecretInput(props: InputProps): ReactNode {
  const t = useTranslate();
  const [shown, setShown] = useState(false);
  return (
    <div className="secret">
      <Input type={shown ? "text" : "password"} {...props} />
      <IconButton
        icon={shown ? EyeOff : Eye}
        label={t(shown ? "panelHideValue" : "panelShowValue")}
        onClick={() => setShown(!shown)}
      />
    </div>
  );
}

export function SearchInput({ label, ...input }: InputProps & { label: string }): ReactNode {
  return (
    <div className="search">
      <Search />
      <Input type="search" aria-label={label} placeholder={label} {...input} />
    </div>
  );
}
