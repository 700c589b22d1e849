import { Plus, X } from "lucide-react";
import type { ReactNode } from "react";
import { useTranslate } from "../translate.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { FieldError, Input, SecretInput } from "../ui/field.tsx";
import { type DraftErrors, type HeaderDraft, headerDraft } from "./server-draft.ts";

interface HeaderRowsProps {
  headers: HeaderDraft[];
  errors: DraftErrors;
  onChange(headers: HeaderDraft[]): void;
}

export function HeaderRows({ headers, errors, onChange }: HeaderRowsProps): ReactNode {
  const t = useTranslate();
  const edit = (key: string, change: Partial<HeaderDraft>): void =>
    onChange(headers.map((header) => (header.key === key ? { ...header, ...change } : header)));
  return (
    <fieldset className="field stack tight">
      <legend className="label">{t("panelHeaders")}</legend>
      {headers.map(({ key, name, value }) => (
        <div key={key}>
          <div className="header-row">
            <Input
              aria-label={t("panelHeaderName")}
              aria-invalid={key in errors}
              placeholder="Authorization"
              value={name}
              onChange={(text) => edit(key, { name: text })}
              data-testid="header-name"
            />
            <SecretInput
              aria-label={t("panelHeaderValue")}
              placeholder="Bearer …"
              value={value}
              onChange={(text) => edit(key, { value: text })}
              data-testid="header-value"
            />
            <IconButton
              icon={X}
              label={t("panelRemoveHeader")}
              onClick={() => onChange(headers.filter((header) => header.key !== key))}
            />
          </div>
          <FieldError error={errors[key]} />
        </div>
      ))}
      <div className="actions">
        <Button icon={Plus} onClick={() => onChange([...headers, headerDraft()])} data-testid="header-add">
          {t("panelAddHeader")}
        </Button>
      </div>
    </fieldset>
  );
}
