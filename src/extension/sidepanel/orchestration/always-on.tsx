import { Pin } from "lucide-react";
import type { ReactNode } from "react";
import type { Edit } from "../../../core/settings/edits.ts";
import type { Selection } from "../../../core/settings/schema.ts";
import { siteOf } from "../../../core/settings/selection.ts";
import { panelCommands } from "../../messages/panel.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";

/** Makes the site's tabs start with these tools on. */
export function alwaysOn(host: string, selection: Selection): Edit {
  return { type: "site", host, change: { enabled: true, defaults: { ...selection, active: true } } };
}

export function AlwaysOnButton({
  tab,
  selection,
}: {
  tab: { id: number; host: string };
  selection: Selection;
}): ReactNode {
  const t = useTranslate();
  const { settings, save, attempt } = usePanel();
  if (siteOf(settings, tab.host).defaults.active) return null;

  async function switchOn(): Promise<void> {
    await save(alwaysOn(tab.host, selection));
    await ask(panelCommands.select, { tab, selection: null });
  }

  return (
    <div className="actions">
      <Button icon={Pin} onClick={() => attempt(switchOn())} data-testid="always-on">
        {t("panelAlwaysOn")}
      </Button>
    </div>
  );
}
