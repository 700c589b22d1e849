import { type ReactNode, useState } from "react";
import { companionCommands } from "../../messages/companion.ts";
import { ask } from "../state/background.ts";
import { useTranslate } from "../translate.ts";
import { Dialog } from "../ui/dialog.tsx";
import { Form } from "../ui/form.tsx";
import { PathPicker } from "./path-picker.tsx";

export function AddFolderDialog({ onClose }: { onClose(): void }): ReactNode {
  const t = useTranslate();
  const [path, setPath] = useState("");
  const add = (): Promise<void> => ask(companionCommands.addFolder, { path }).then(onClose);
  return (
    <Dialog title={t("panelLocalAddFolder")} onClose={onClose}>
      <Form verb={t("panelAdd")} onSubmit={add} onCancel={onClose} testId="path-add">
        <PathPicker
          label={t("panelLocal_folder")}
          hint={t("panelLocalFolderHint")}
          path={path}
          onChange={setPath}
        />
      </Form>
    </Dialog>
  );
}
