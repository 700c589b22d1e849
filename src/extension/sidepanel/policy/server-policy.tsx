import type { ReactNode } from "react";
import { visibleLine } from "../../../core/approval/visible.ts";
import { cautionFor } from "../../../core/mcp/policy.ts";
import { policySchema, type ServerSettings } from "../../../core/mcp/server-settings.ts";
import type { ToolMarks } from "../../messages/approvals.ts";
import { panelCommands } from "../../messages/panel.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";

/** One policy for all of a server's tools. */
export function ServerPolicy({ server }: { server: ServerSettings }): ReactNode {
  const t = useTranslate();
  const { change } = usePanel();
  const edit = (fields: Partial<ServerSettings>): void =>
    change({ type: "server", id: server.id, change: fields });
  const exceptions = Object.keys(server.policies).length;
  return (
    <div className="card stack tight">
      <label className="stack tight">
        <span className="label">{t("panelServerPolicy")}</span>
        <select
          value={server.policy ?? "marks"}
          onChange={({ target }) => edit({ policy: policySchema.safeParse(target.value).data ?? null })}
          data-testid="server-policy"
        >
          {(["marks", ...policySchema.options] as const).map((policy) => (
            <option key={policy} value={policy}>
              {t(`panelServerPolicy_${policy}`)}
            </option>
          ))}
        </select>
      </label>
      <div className="row">
        <span className="hint grow">{t("panelServerPolicyHint")}</span>
        {exceptions > 0 && (
          <Button look="quiet" onClick={() => edit({ policies: {} })} data-testid="exceptions-remove">
            {t("panelRemoveExceptions", exceptions)}
          </Button>
        )}
      </div>
    </div>
  );
}

export function NewMarks({ server, tools }: { server: ServerSettings; tools: ToolMarks[] }): ReactNode {
  const t = useTranslate();
  const { attempt } = usePanel();
  const names = tools
    .filter((tool) => cautionFor(server, tool) === "newly-read-only")
    .map(({ name }) => name);
  if (names.length === 0) return null;
  const confirm = (): void => attempt(ask(panelCommands.confirmMarks, { serverId: server.id, names }));
  return (
    <Callout tone="warning" testId="newly-read-only">
      <p className="prose">{t("panelNewlyReadOnly", visibleLine(names.join(", ")))}</p>
      <div>
        <Button onClick={confirm} data-testid="confirm-read-only">
          {t("panelConfirmMarks")}
        </Button>
      </div>
    </Callout>
  );
}
