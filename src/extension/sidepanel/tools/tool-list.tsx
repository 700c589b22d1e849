import { type ReactNode, useMemo, useState } from "react";
import { usualPolicy } from "../../../core/approval/rule.ts";
import { own } from "../../../core/lib/own.ts";
import { cautionFor } from "../../../core/mcp/policy.ts";
import { type Policy, policySchema, type ServerSettings } from "../../../core/mcp/server-settings.ts";
import { without } from "../../../core/settings/edits.ts";
import type { ToolMarks } from "../../messages/approvals.ts";
import { panelCommands, type ToolSummary } from "../../messages/panel.ts";
import { NewMarks, ServerPolicy } from "../policy/server-policy.tsx";
import { matcher } from "../search.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { useLive } from "../state/use-live.ts";
import { hasName, withName } from "../tool-names.ts";
import { useTranslate } from "../translate.ts";
import { SearchInput } from "../ui/field.tsx";
import { Section } from "../ui/layout.tsx";
import { LongList } from "../ui/long-list.tsx";
import { ToolDialog } from "./tool-dialog.tsx";

const POLICY_TONES: Record<Policy, string> = { allow: "success", ask: "warning", deny: "error" };

export function ToolList({ server, tools }: { server: ServerSettings; tools: ToolSummary[] }): ReactNode {
  const t = useTranslate();
  const { change, attempt } = usePanel();
  const { value: marks } = useLive(panelCommands.toolMarks, server.id, "servers", "settings");
  const { value: grants } = useLive(panelCommands.grants, null, "activity");
  const marksByName = useMemo(() => new Map(marks?.map((tool) => [tool.name, tool])), [marks]);
  const marksOf = (tool: ToolSummary): ToolMarks => marksByName.get(tool.name) ?? tool;
  const grantsOf = (name: string): string[] =>
    (grants ?? [])
      .filter(({ serverId, toolName }) => serverId === server.id && toolName === name)
      .map(({ id }) => id);
  const [query, setQuery] = useState("");
  const [opened, setOpened] = useState<ToolSummary | null>(null);
  const matches = matcher(query);
  const shown = tools.filter(({ name, description }) => matches(name, description));

  function enable(name: string, on: boolean): void {
    const known = tools.map((tool) => tool.name);
    change({ type: "server", id: server.id, change: { tools: withName(server.tools, known, name, on) } });
  }

  /** Without a policy, the tool follows its server again. */
  function setPolicy(name: string, policy: Policy | undefined): void {
    const policies = policy ? { ...server.policies, [name]: policy } : without(server.policies, name);
    change({ type: "server", id: server.id, change: { policies } });
    // A change of the settings ends them too, but a tool that was set to Ask before has none.
    if (grantsOf(name).length > 0) attempt(ask(panelCommands.revoke, grantsOf(name)));
  }

  function hintOf(tool: ToolSummary): string {
    const notes = [
      own(server.policies, tool.name) && t("panelPolicyException"),
      cautionFor(server, marksOf(tool)) === "open-world" && t("panelOpenWorld"),
    ];
    return [...notes, tool.description.slice(0, 160)].filter(Boolean).join(" · ");
  }

  const policySelect = (tool: ToolSummary): ReactNode => {
    const policy = usualPolicy(server, marksOf(tool));
    const granted = policy === "ask" && grantsOf(tool.name).length > 0;
    return (
      <select
        className={granted ? "info" : POLICY_TONES[policy]}
        aria-label={t("panelPolicyFor", tool.name)}
        value={granted ? "granted" : policy}
        onChange={({ target }) => setPolicy(tool.name, policySchema.safeParse(target.value).data)}
        data-testid="tool-policy"
      >
        {granted && (
          <option value="granted" disabled>
            {t("panelPolicyGranted")}
          </option>
        )}
        {policySchema.options.map((option) => (
          <option key={option} value={option}>
            {t(`panelPolicy_${option}`)}
          </option>
        ))}
        {own(server.policies, tool.name) && <option value="server">{t("panelPolicyInherit")}</option>}
      </select>
    );
  };

  const row = (tool: ToolSummary): ReactNode => (
    <div className="row" data-testid="tool" data-name={tool.name}>
      <input
        type="checkbox"
        aria-label={t("panelUse", tool.name)}
        checked={hasName(server.tools, tool.name)}
        onChange={({ target }) => enable(tool.name, target.checked)}
        data-testid="tool-enabled"
      />
      <button type="button" className="opener" onClick={() => setOpened(tool)} data-testid="tool-open">
        <span className="grow">
          <span className="label clip">{tool.name}</span>
          <span className="hint clip">{hintOf(tool)}</span>
        </span>
      </button>
      {policySelect(tool)}
    </div>
  );

  return (
    <Section title={t("panelView_tools")}>
      <NewMarks server={server} tools={marks ?? []} />
      <ServerPolicy server={server} />
      <div className="card list tall">
        <div>
          <SearchInput
            label={t("panelSearchTools")}
            value={query}
            onChange={setQuery}
            data-testid="tool-search"
          />
        </div>
        {shown.length === 0 ? (
          <p className="muted centred">{t(tools.length === 0 ? "panelServerHasNoTools" : "panelNoMatch")}</p>
        ) : (
          <LongList
            key={query}
            label={t("panelView_tools")}
            items={shown}
            rowHeight={50}
            keyOf={({ name }) => name}
          >
            {row}
          </LongList>
        )}
      </div>
      {opened && (
        <ToolDialog
          serverId={server.id}
          name={opened.name}
          policy={usualPolicy(server, marksOf(opened))}
          onPolicy={(policy) => setPolicy(opened.name, policy)}
          onClose={() => setOpened(null)}
        />
      )}
    </Section>
  );
}
