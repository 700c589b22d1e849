import { type ReactNode, useState } from "react";
import { policyFor } from "../../../core/mcp/policy.ts";
import { type Policy, policySchema, type ServerSettings } from "../../../core/mcp/server-settings.ts";
import type { ToolSummary } from "../../messages/panel.ts";
import { matcher } from "../search.ts";
import { usePanel } from "../state/panel.ts";
import { hasName, withName } from "../tool-names.ts";
import { useTranslate } from "../translate.ts";
import { SearchInput } from "../ui/field.tsx";
import { Section } from "../ui/layout.tsx";
import { LongList } from "../ui/long-list.tsx";
import { ToolDialog } from "./tool-dialog.tsx";

const POLICY_TONES: Record<Policy, string> = { allow: "success", ask: "warning", deny: "error" };

export function ToolList({ server, tools }: { server: ServerSettings; tools: ToolSummary[] }): ReactNode {
  const t = useTranslate();
  const { change } = usePanel();
  const [query, setQuery] = useState("");
  const [opened, setOpened] = useState<ToolSummary | null>(null);
  const matches = matcher(query);
  const shown = tools.filter(({ name, description }) => matches(name, description));

  function enable(name: string, on: boolean): void {
    const known = tools.map((tool) => tool.name);
    change({ type: "server", id: server.id, change: { tools: withName(server.tools, known, name, on) } });
  }

  function setPolicy(name: string, policy: Policy): void {
    change({ type: "server", id: server.id, change: { policies: { ...server.policies, [name]: policy } } });
  }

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
          <span className="hint clip">{tool.description.slice(0, 160)}</span>
        </span>
      </button>
      <select
        className={POLICY_TONES[policyFor(server, tool)]}
        aria-label={t("panelPolicyFor", tool.name)}
        value={policyFor(server, tool)}
        onChange={({ target }) => setPolicy(tool.name, policySchema.parse(target.value))}
        data-testid="tool-policy"
      >
        {policySchema.options.map((policy) => (
          <option key={policy} value={policy}>
            {t(`panelPolicy_${policy}`)}
          </option>
        ))}
      </select>
    </div>
  );

  return (
    <Section title={t("panelView_tools")}>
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
          policy={policyFor(server, opened)}
          onPolicy={(policy) => setPolicy(opened.name, policy)}
          onClose={() => setOpened(null)}
        />
      )}
    </Section>
  );
}
