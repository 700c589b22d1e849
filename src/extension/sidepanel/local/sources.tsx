import { BookOpen, FolderPlus, Import } from "lucide-react";
import type { ReactNode } from "react";
import { needsSetup } from "../../messages/companion.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { CompanionNotice } from "./gateway-notices.tsx";
import { SetupHint } from "./setup-hint.tsx";

const SOURCES = [
  ["folder", FolderPlus, "panelLocalAddFolder"],
  ["skills", BookOpen, "panelLocalAddSkills"],
  ["apps", Import, "panelLocalOtherApps"],
] as const;
export type LocalSource = (typeof SOURCES)[number][0];

/** The ways to add what is on this computer, or the command that opens them up. */
export function LocalSources({ onChoose }: { onChoose(source: LocalSource): void }): ReactNode {
  const t = useTranslate();
  const { companion } = usePanel();
  if (companion.state === "failed") return <CompanionNotice />;
  if (needsSetup(companion)) {
    return (
      <details data-testid="local-setup">
        <summary>{t("panelLocalSetupFor")}</summary>
        <div className="stack tight below">
          <SetupHint />
        </div>
      </details>
    );
  }
  return (
    <div className="actions">
      {SOURCES.map(([source, icon, label]) => (
        <Button key={source} icon={icon} onClick={() => onChoose(source)} data-testid={`add-${source}`}>
          {t(label)}
        </Button>
      ))}
    </div>
  );
}
