import type { ReactNode } from "react";
import { useTranslate } from "../translate.ts";
import { useAction } from "../use-action.ts";
import { Button } from "./button.tsx";
import { ErrorCallout } from "./callout.tsx";

interface FormProps {
  verb: string;
  /** The submit button's. */
  testId: string;
  onSubmit(): unknown;
  onCancel(): void;
  children: ReactNode;
}

/** A dialog's fields and its two buttons. A failure appears above them, and the fields keep their text. */
export function Form({ verb, testId, onSubmit, onCancel, children }: FormProps): ReactNode {
  const t = useTranslate();
  const action = useAction();

  async function submit(form: HTMLFormElement): Promise<void> {
    await action.run(onSubmit);
    requestAnimationFrame(() => form.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus());
  }

  return (
    <form
      className="stack"
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        void submit(event.currentTarget);
      }}
    >
      {children}
      <ErrorCallout error={action.error} testId="form-error" />
      <div className="actions end">
        <Button onClick={onCancel}>{t("panelCancel")}</Button>
        <Button
          type="submit"
          look="primary"
          busy={action.busy}
          // The second half of a double click must not confirm what the first half has only just shown.
          onClick={(event) => event.detail > 1 && event.preventDefault()}
          data-testid={testId}
        >
          {verb}
        </Button>
      </div>
    </form>
  );
}
