import { RotateCcw, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Selection } from "../../../core/settings/schema.ts";
import { panelCommands } from "../../messages/panel.ts";
import { PresetSelect } from "../presets/select.tsx";
import { navigate } from "../route.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { useLive } from "../state/use-live.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { ConfirmDialog } from "../ui/dialog.tsx";
import { Page, Section } from "../ui/layout.tsx";
import { SwitchRow } from "../ui/switch.tsx";
import { useStored } from "../use-stored.ts";
import { SiteSwitch } from "./adapter-row.tsx";
import type { HostAdapter } from "./adapters.ts";
import { AccessNotice } from "./notices.tsx";
import { SampleTrial } from "./sample-trial.tsx";
import { ScriptEditor } from "./script-editor.tsx";
import { SiteSwitches } from "./switches.tsx";
import { UndoLearning } from "./undo-learning.tsx";

function SiteDefaults({ adapter: { host, site } }: { adapter: HostAdapter }): ReactNode {
  const t = useTranslate();
  const { change } = usePanel();
  const set = (fields: Partial<Selection>): void =>
    change({ type: "site", host, change: { defaults: { ...site.defaults, ...fields } } });
  return (
    <Section title={t("panelSiteDefaults")}>
      <div className="card stack">
        <SwitchRow
          label={t("panelStartOn")}
          hint={t("panelStartOnHint")}
          checked={site.defaults.active}
          onChange={(active) => set({ active })}
          testId="site-active"
        />
        <PresetSelect
          label={t("panelPreset")}
          value={site.defaults.presetId}
          onChange={(presetId) => set({ presetId })}
          testId="site-preset"
        />
      </div>
    </Section>
  );
}

export function AdapterPage({ adapter }: { adapter: HostAdapter }): ReactNode {
  const t = useTranslate();
  const { save } = usePanel();
  const { host, site, bundled, newer } = adapter;
  const original = useLive(panelCommands.bundledScript, bundled?.id ?? "").value;
  const [draft, setDraft] = useStored(`draft ${host}`);
  const [dialog, setDialog] = useState<"reset" | "remove" | null>(null);
  const saved = site.script ?? original;
  const resetTo = bundled ?? newer;

  async function saveScript(script: string): Promise<void> {
    const copiedFrom =
      site.script === null && bundled ? { id: bundled.id, version: bundled.version } : site.copiedFrom;
    // A copy that equals the bundled script would only keep the site from getting its updates.
    await save({
      type: "site",
      host,
      change: script === original ? { script: null, copiedFrom: null } : { script, copiedFrom },
    });
  }

  async function reset(): Promise<void> {
    const copiedFrom = !bundled && newer ? { id: newer.id, version: newer.version } : null;
    const script = copiedFrom && (await ask(panelCommands.bundledScript, copiedFrom.id));
    await save({ type: "site", host, change: { script, copiedFrom, beforeLearning: null } });
    setDraft(null);
  }

  async function remove(): Promise<void> {
    await save({ type: "remove-site", host });
    setDraft(null);
    navigate("site");
  }

  return (
    <Page title={host} back="site" action={<SiteSwitch adapter={adapter} />}>
      {adapter.lacksAccess && <AccessNotice host={host} />}
      {newer && (
        <Callout tone="warning" testId="bundled-newer">
          {t("panelBundledNewer", newer.name, newer.version, site.copiedFrom?.version ?? "")}
        </Callout>
      )}
      <div className="card stack">
        <SiteSwitches adapter={adapter} />
      </div>
      <SiteDefaults adapter={adapter} />
      {site.beforeLearning && <UndoLearning host={host} before={site.beforeLearning.script} />}
      {saved !== undefined && (
        <ScriptEditor
          host={host}
          isBundled={site.script === null}
          saved={saved}
          draft={draft}
          onDraft={setDraft}
          onSave={saveScript}
        />
      )}
      {saved !== undefined && <SampleTrial host={host} script={draft ?? saved} />}
      <div className="actions">
        {resetTo && site.script !== null && (
          <Button icon={RotateCcw} onClick={() => setDialog("reset")} data-testid="script-reset">
            {t("panelResetScript")}
          </Button>
        )}
        {!bundled && (
          <Button icon={Trash2} onClick={() => setDialog("remove")} data-testid="site-remove">
            {t("panelRemoveSite")}
          </Button>
        )}
      </div>
      {dialog && (
        <ConfirmDialog
          title={dialog === "reset" ? t("panelResetScriptTitle") : t("panelRemoveTitle", host)}
          text={t("panelScriptIsLost")}
          verb={t(dialog === "reset" ? "panelReset" : "panelRemove")}
          onConfirm={dialog === "reset" ? reset : remove}
          onClose={() => setDialog(null)}
        />
      )}
    </Page>
  );
}
