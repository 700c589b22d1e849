import { X } from "lucide-react";
import type { ReactNode } from "react";
import type { Notice } from "../../../core/i18n/notice.ts";
import { useTranslate } from "../translate.ts";
import { IconButton } from "./button.tsx";
import { Callout } from "./callout.tsx";

export function Toast({ error, onClose }: { error: Notice; onClose(): void }): ReactNode {
  const t = useTranslate();
  return (
    <div className="toast">
      <Callout tone="error" testId="toast">
        <div className="row top">
          <p className="grow">{t(error)}</p>
          <IconButton icon={X} label={t("panelClose")} onClick={onClose} />
        </div>
      </Callout>
    </div>
  );
}
