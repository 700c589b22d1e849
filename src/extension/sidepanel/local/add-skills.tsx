import { type ReactNode, useState } from "react";
import type { OutputOf } from "../../../core/local/protocol.ts";
import { companionCommands } from "../../messages/companion.ts";
import { ask } from "../state/background.ts";
import { useLive } from "../state/use-live.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { CodeBlock } from "../ui/code-block.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Form } from "../ui/form.tsx";
import { PathPicker } from "./path-picker.tsx";

export function AddSkillsDialog({ onClose }: { onClose(): void }): ReactNode {
  const t = useTranslate();
  const [path, setPath] = useState("");
  const [added, setAdded] = useState<OutputOf<"addSkills">>();
  const { value: found = [] } = useLive(companionCommands.findSkills, null);

  async function add(): Promise<void> {
    const outcome = await ask(companionCommands.addSkills, { path });
    if (outcome.warnings.length === 0) onClose();
    else setAdded(outcome);
  }

  return (
    <Dialog title={t("panelLocalAddSkills")} onClose={onClose}>
      {added ? (
        <>
          <Callout tone="success" testId="skills-added">
            {t("panelServersAdded", added.names.join(", "))}
          </Callout>
          <CodeBlock
            label={t("panelLocalWarnings")}
            text={added.warnings.join("\n\n")}
            testId="skills-warnings"
          />
          <div className="actions end">
            <Button onClick={onClose}>{t("panelClose")}</Button>
          </div>
        </>
      ) : (
        <Form verb={t("panelAdd")} onSubmit={add} onCancel={onClose} testId="path-add">
          <PathPicker
            label={t("panelLocalSkillsLabel")}
            hint={t("panelLocalSkillsHint")}
            path={path}
            onChange={setPath}
            withZips
          />
          {found.length > 0 && (
            <div className="actions chips">
              <span className="hint">{t("panelLocalFoundHere")}</span>
              {found.map((folder) => (
                <button
                  key={folder}
                  type="button"
                  className="chip"
                  title={folder}
                  onClick={() => setPath(folder)}
                  data-testid="skills-found"
                >
                  {folder.split(/[\\/]/).slice(-2).join("/")}
                </button>
              ))}
            </div>
          )}
        </Form>
      )}
    </Dialog>
  );
}
