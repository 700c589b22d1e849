import { Pin, Undo2 } from "lucide-react";
import type { ReactNode } from "react";
import type { Selection } from "../../../core/settings/schema.ts";
import { panelCommands } from "../../messages/panel.ts";
import { PresetSelect } from "../presets/select.tsx";
import type { HostAdapter } from "../site/adapters.ts";
import { TabNotice, useTabReport } from "../site/notices.tsx";
import type { WebTab } from "../state/active-tab.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { useLive } from "../state/use-live.ts";
import { toolCount, useTranslate } from "../translate.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { ErrorCallout } from "../ui/callout.tsx";
import { Monogram } from "../ui/layout.tsx";
import { Switch } from "../ui/switch.tsx";
import { Instructions } from "./instructions.tsx";
import { ToolPicker } from "./tool-picker.tsx";

export function ThisTab({ tab, adapter }: { tab: WebTab; adapter: HostAdapter }): ReactNode {
  const t = useTranslate();
  const { save, attempt } = usePanel();
  const target = { id: tab.id, host: tab.host };
  const {
    value: choice,
    error,
    source,
  } = useLive(panelCommands.tabChoice, target, "tabs", "settings", "servers");
  const report = useTabReport(tab).value;
  if (!choice) return <ErrorCallout error={error} />;
  const { selection } = choice;

  function select(change: Partial<Selection>): void {
    const next = { ...selection, ...change };
    attempt(
      source.write(
        (shown) => ({ ...shown, selection: next, followsSite: false }),
        () => ask(panelCommands.select, { tab: target, selection: next }),
      ),
    );
  }

  const followSite = (): Promise<void> => ask(panelCommands.select, { tab: target, selection: null });
  const makeDefault = (): Promise<void> =>
    save({ type: "site", host: tab.host, change: { defaults: selection } }).then(followSite);

  return (
    <>
      <div className="card stack" data-testid="this-tab" data-host={tab.host}>
        <div className="row">
          <Monogram name={adapter.name} />
          <div className="grow">
            <h2 className="clip">{adapter.name}</h2>
            <span className="hint" data-testid="tab-status">
              {selection.active ? toolCount(t, choice.toolCount) : t("pagePillOff")}
            </span>
          </div>
          <Switch
            label={t("panelTabSwitch")}
            checked={selection.active}
            onChange={(active) => select({ active })}
            testId="tab-switch"
          />
        </div>
        <TabNotice tab={tab} adapter={adapter} report={report} />
        <PresetSelect
          label={t("panelPreset")}
          value={selection.presetId}
          onChange={(presetId) => select({ presetId })}
          testId="tab-preset"
        />
        <div className="row steady">
          {choice.followsSite ? (
            <p className="hint" data-testid="follows-site">
              {t("panelFollowsSite")}
            </p>
          ) : (
            <>
              <Button icon={Pin} onClick={() => attempt(makeDefault())} data-testid="make-default">
                {t("panelMakeDefault")}
              </Button>
              <IconButton
                icon={Undo2}
                label={t("panelFollowSite")}
                onClick={() => attempt(followSite())}
                data-testid="follow-site"
              />
            </>
          )}
        </div>
      </div>
      <ToolPicker count={choice.toolCount} tools={selection.tools} onChange={(tools) => select({ tools })} />
      <Instructions tabId={tab.id} text={choice.injection} reachable={Boolean(report)} />
    </>
  );
}
