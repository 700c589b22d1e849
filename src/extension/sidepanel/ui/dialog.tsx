import * as Radix from "@radix-ui/react-dialog";
import { X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useTranslate } from "../translate.ts";
import { useAction } from "../use-action.ts";
import { Button, IconButton } from "./button.tsx";
import { ErrorCallout } from "./callout.tsx";

interface DialogProps {
  title: string;
  onClose(): void;
  children: ReactNode;
}

/** A sheet over the panel, open for as long as it is rendered. */
export function Dialog({ title, onClose, children }: DialogProps): ReactNode {
  const t = useTranslate();
  const [opener] = useState(document.activeElement);
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="overlay" />
        <Radix.Content
          className="dialog"
          aria-describedby={undefined}
          // A stray click must not throw away what was typed.
          onInteractOutside={(event) => event.preventDefault()}
          onCloseAutoFocus={() => opener instanceof HTMLElement && opener.focus()}
        >
          <Radix.Title>{title}</Radix.Title>
          <div className="dialog-body stack">{children}</div>
          <span className="dialog-close">
            <IconButton icon={X} label={t("panelClose")} onClick={onClose} data-testid="dialog-close" />
          </span>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

interface ConfirmProps {
  title: string;
  text: string;
  verb: string;
  onConfirm(): unknown;
  onClose(): void;
}

export function ConfirmDialog({ title, text, verb, onConfirm, onClose }: ConfirmProps): ReactNode {
  const t = useTranslate();
  const action = useAction();

  async function confirm(): Promise<void> {
    await onConfirm();
    onClose();
  }

  return (
    <Dialog title={title} onClose={onClose}>
      <p className="muted">{text}</p>
      <ErrorCallout error={action.error} />
      <div className="actions end">
        <Button onClick={onClose} data-testid="confirm-cancel">
          {t("panelCancel")}
        </Button>
        <Button look="danger" busy={action.busy} onClick={() => action.run(confirm)} data-testid="confirm">
          {verb}
        </Button>
      </div>
    </Dialog>
  );
}
