import { type ComponentType, type ReactNode, useLayoutEffect, useMemo, useState } from "react";
import { browser } from "wxt/browser";
import { resolveLanguage } from "../../core/i18n/catalogues.ts";
import { type Notice, noticeOf } from "../../core/i18n/notice.ts";
import { applyEdit, type Edit } from "../../core/settings/edits.ts";
import { companionCommands } from "../messages/companion.ts";
import { panelCommands } from "../messages/panel.ts";
import { Starting } from "./shell.tsx";
import { useActiveTab } from "./state/active-tab.ts";
import { ask } from "./state/background.ts";
import { type Panel, PanelContext } from "./state/panel.ts";
import { useLive } from "./state/use-live.ts";
import { LanguageContext, languageTag } from "./translate.ts";
import { Toast } from "./ui/toast.tsx";

/** `Face` is the side panel or the welcome page. */
export function App({ Face }: { Face: ComponentType }): ReactNode {
  const overview = useLive(panelCommands.overview, null, "settings");
  const servers = useLive(panelCommands.servers, null, "servers", "settings");
  const { value: companion = { state: "starting" } } = useLive(
    companionCommands.companionStatus,
    null,
    "servers",
  );
  const tab = useActiveTab();
  const [failure, setFailure] = useState<Notice | null>(null);
  const serverStates = useMemo(
    () => new Map(servers.value?.map((state) => [state.id, state])),
    [servers.value],
  );

  const { theme = "system", language: chosen = "system" } = overview.value?.settings ?? {};
  const language = resolveLanguage(chosen, browser.i18n.getUILanguage());
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
    document.documentElement.lang = languageTag(language);
  }, [theme, language]);

  function attempt(work: Promise<unknown>): void {
    work.catch((error: unknown) => setFailure(noticeOf(error)));
  }

  async function save(edit: Edit): Promise<void> {
    await ask(panelCommands.edit, edit);
    await overview.source.refresh();
  }

  function change(edit: Edit): void {
    attempt(
      overview.source.write(
        (shown) => ({ ...shown, settings: applyEdit(shown.settings, edit) }),
        () => ask(panelCommands.edit, edit),
      ),
    );
  }

  const panel: Panel | null =
    overview.value && servers.value && tab !== undefined
      ? { ...overview.value, serverStates, companion, tab, save, change, attempt }
      : null;
  return (
    <LanguageContext value={language}>
      <PanelContext value={panel}>
        {panel ? <Face /> : <Starting error={overview.error ?? servers.error} />}
      </PanelContext>
      {failure && <Toast error={failure} onClose={() => setFailure(null)} />}
    </LanguageContext>
  );
}
