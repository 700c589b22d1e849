import { PencilLine } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { parseServerList, type ServerList } from "../../../core/mcp/server-list.ts";
import { needsSetup } from "../../messages/companion.ts";
import { readConfigFile } from "../files.ts";
import { AddFolderDialog } from "../local/add-folder.tsx";
import { AddSkillsDialog } from "../local/add-skills.tsx";
import { OtherAppsDialog } from "../local/other-apps.tsx";
import { ListReview } from "../local/review.tsx";
import { type LocalSource, LocalSources } from "../local/sources.tsx";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Field, FieldError } from "../ui/field.tsx";
import { FileButton } from "../ui/file-button.tsx";
import { useAction } from "../use-action.ts";
import { ServerDialog } from "./server-form.tsx";

type Way = LocalSource | "form";

interface Source {
  text: string;
  fileName?: string;
  /** Half-typed text is always wrong, so its errors wait for a paste, a file or the button. */
  isTyping?: boolean;
}

const EXAMPLES =
  'http://127.0.0.1:8765/pair#token=…\nhttps://example.com/mcp\nnpx -y a-server\n{ "mcpServers": { … } }';

const ONE_COMMAND = /^[\w.-]+(?: .*)?$/;

function hasEntries({ remote, local }: ServerList): boolean {
  return remote.length + local.length > 0;
}

/** One finished line that is nothing else may be a program that the reader does not know by name. */
function read({ text, isTyping }: Source, canRun: boolean): ServerList {
  const list = parseServerList(text);
  const mayBeCommand = canRun && !isTyping && !hasEntries(list) && ONE_COMMAND.test(text.trim());
  return mayBeCommand ? parseServerList(text, { anyProgram: true }) : list;
}

function PasteDialog({ onClose, onChoose }: { onClose(): void; onChoose(way: Way): void }): ReactNode {
  const t = useTranslate();
  const canRun = !needsSetup(usePanel().companion);
  const opening = useAction();
  const [source, setSource] = useState<Source>({ text: "", isTyping: true });
  const list = useMemo(() => read(source, canRun), [source, canRun]);
  const stopTyping = (): unknown => hasEntries(list) || setSource({ ...source, isTyping: false });

  return (
    <Dialog title={t("panelAddTools")} onClose={onClose}>
      <LocalSources onChoose={onChoose} />
      <hr />
      <ListReview list={list} fileName={source.fileName} onTry={stopTyping} onClose={onClose}>
        <Field
          label={t("panelPasteLabel")}
          hint={t("panelPasteHint")}
          error={source.isTyping || hasEntries(list) ? null : list.problems[0]}
        >
          {(control) => (
            <textarea
              {...control}
              className="mono"
              rows={4}
              spellCheck={false}
              placeholder={EXAMPLES}
              value={source.text}
              onChange={({ target, nativeEvent }) =>
                setSource({
                  text: target.value,
                  isTyping: (nativeEvent as InputEvent).inputType !== "insertFromPaste",
                })
              }
              data-testid="paste-text"
            />
          )}
        </Field>
        <div>
          <div className="actions">
            <FileButton
              label={t("panelOpenFile")}
              accept=".json,.jsonc,.toml,.txt,.md"
              onFile={(file) =>
                opening.run(async () => setSource({ text: await readConfigFile(file), fileName: file.name }))
              }
              testId="paste-file"
            />
            <Button icon={PencilLine} onClick={() => onChoose("form")} data-testid="add-by-hand">
              {t("panelByHand")}
            </Button>
          </div>
          <FieldError error={opening.error} />
        </div>
      </ListReview>
    </Dialog>
  );
}

const DIALOGS = {
  form: ServerDialog,
  folder: AddFolderDialog,
  skills: AddSkillsDialog,
  apps: OtherAppsDialog,
};

export function AddServersDialog({ onClose }: { onClose(): void }): ReactNode {
  const [way, setWay] = useState<Way>();
  if (!way) return <PasteDialog onClose={onClose} onChoose={setWay} />;
  const Chosen = DIALOGS[way];
  return <Chosen onClose={onClose} />;
}
