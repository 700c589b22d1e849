import type { ReactNode } from "react";
import { visibleLine } from "../../../core/approval/visible.ts";
import type { ListedGrant } from "../../messages/approvals.ts";
import { panelCommands } from "../../messages/panel.ts";
import { coverageText } from "../../widgets/review/coverage-text.ts";
import { shortName } from "../activity/calls.tsx";
import { useWidgetLanguage } from "../activity/widgets.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { useLive } from "../state/use-live.ts";
import { useLocale, useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { Section } from "../ui/layout.tsx";

export function Grants(): ReactNode {
  const t = useTranslate();
  const locale = useLocale();
  const { attempt } = usePanel();
  const { value: grants } = useLive(panelCommands.grants, null, "activity");
  useWidgetLanguage();
  if (!grants?.length) return null;

  const revoke = (chosen: ListedGrant[]) => (): void =>
    attempt(
      ask(
        panelCommands.revoke,
        chosen.map(({ id }) => id),
      ),
    );
  const row = (grant: ListedGrant): ReactNode => {
    const { id, coverage, scope, host, tool, grantedAt } = grant;
    const time = new Date(grantedAt).toLocaleTimeString(locale, { timeStyle: "short" });
    const folder = "folder" in coverage && coverage.folder ? `: ${visibleLine(coverage.folder)}` : "";
    return (
      <li className="row" key={id} data-testid="grant">
        <span className="grow">
          <span className="label">{shortName(grant)}</span>
          <span className="hint">{coverageText(coverage, tool) + folder}</span>
          <span className="hint">{`${t(`panelGrantScope_${scope}`, host)} · ${time}`}</span>
        </span>
        <Button
          onClick={revoke([grant])}
          aria-label={t("panelRevokeOf", shortName(grant))}
          data-testid="grant-revoke"
        >
          {t("panelRevoke")}
        </Button>
      </li>
    );
  };
  const revokeAll = grants.length > 1 && (
    <Button look="quiet" onClick={revoke(grants)} data-testid="grants-revoke-all">
      {t("panelRevokeAll")}
    </Button>
  );
  return (
    <Section title={t("panelGrants")} action={revokeAll}>
      <ul className="card list">{grants.map(row)}</ul>
    </Section>
  );
}
