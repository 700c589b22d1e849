import { Download, Monitor, Moon, Sun } from "lucide-react";
import { type ReactNode, useState } from "react";
import { browser } from "wxt/browser";
import { writeBackup } from "../../../core/settings/backup/format.ts";
import { datedName, saveTextFile } from "../files.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { Page, Section } from "../ui/layout.tsx";
import { Segmented } from "../ui/segmented.tsx";
import { SwitchRow } from "../ui/switch.tsx";
import { ImportBackup } from "./import.tsx";

function ExportBackup(): ReactNode {
  const t = useTranslate();
  const { settings } = usePanel();
  const [withSecrets, setWithSecrets] = useState(false);
  return (
    <div className="card stack">
      <SwitchRow
        label={t("panelIncludeSecrets")}
        hint={t("panelIncludeSecretsHint")}
        checked={withSecrets}
        onChange={setWithSecrets}
        testId="export-secrets"
      />
      {withSecrets && <Callout tone="warning">{t("panelSecretsWarning")}</Callout>}
      <div className="actions">
        <Button
          icon={Download}
          onClick={() => saveTextFile(datedName("backup"), writeBackup(settings, withSecrets))}
          data-testid="export-backup"
        >
          {t("panelExportBackup")}
        </Button>
      </div>
    </div>
  );
}

export function SettingsView(): ReactNode {
  const t = useTranslate();
  const { settings, change } = usePanel();
  return (
    <Page title={t("panelView_settings")}>
      <div className="card stack">
        <SwitchRow
          label={t("panelGlobalSwitch")}
          hint={t("panelGlobalSwitchHint")}
          checked={settings.enabled}
          onChange={(enabled) => change({ type: "general", change: { enabled } })}
          testId="global-switch"
        />
        <hr />
        <Segmented
          label={t("panelTheme")}
          value={settings.theme}
          options={[
            { value: "system", label: t("panelAutomatic"), icon: Monitor },
            { value: "light", label: t("panelThemeLight"), icon: Sun },
            { value: "dark", label: t("panelThemeDark"), icon: Moon },
          ]}
          onChange={(theme) => change({ type: "general", change: { theme } })}
          testId="theme"
        />
        <Segmented
          label={t("panelLanguage")}
          value={settings.language}
          options={[
            { value: "system", label: t("panelAutomatic") },
            { value: "en", label: "English" },
            { value: "zh_CN", label: "简体中文" },
          ]}
          onChange={(language) => change({ type: "general", change: { language } })}
          testId="language"
        />
      </div>
      <Section title={t("panelImport")}>
        <ImportBackup />
      </Section>
      <Section title={t("panelExport")}>
        <ExportBackup />
      </Section>
      <p className="hint centred">{t("panelAbout", browser.runtime.getManifest().version)}</p>
    </Page>
  );
}
