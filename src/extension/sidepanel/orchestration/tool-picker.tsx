import { ChevronRight } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Selection } from "../../../core/settings/schema.ts";
import type { ToolSummary } from "../../messages/panel.ts";
import { linkTo } from "../route.ts";
import { matcher } from "../search.ts";
import { usePanel } from "../state/panel.ts";
import { hasName, type ToolNames, withName } from "../tool-names.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { Badge } from "../ui/callout.tsx";
import { SearchInput } from "../ui/field.tsx";
import { Section } from "../ui/layout.tsx";
import { LongList } from "../ui/long-list.tsx";
import { type Group, groupsOf, withServer } from "./picker-rows.ts";

interface RowProps {
  group: Group;
  onChange(names: ToolNames): void;
}

function ServerRow({
  group,
  onChange,
  open,
  onToggle,
}: RowProps & { open: boolean; onToggle(): void }): ReactNode {
  const t = useTranslate();
  const { server, available, names, chosenCount } = group;
  const failed = usePanel().serverStates.get(server.id)?.status.state === "failed";
  const whole = names === "all" || (chosenCount > 0 && chosenCount === available.length);
  return (
    <div className="row" data-testid="pick-server" data-name={server.name}>
      <input
        type="checkbox"
        aria-label={t("panelUse", server.name)}
        checked={whole}
        ref={(box) => {
          if (box) box.indeterminate = !whole && chosenCount > 0;
        }}
        onChange={() => onChange(whole ? [] : "all")}
      />
      <button type="button" className="opener" aria-expanded={open} onClick={onToggle}>
        <span className="label clip grow">{server.name}</span>
        {failed ? (
          <Badge tone="error">{t("panelNotConnected")}</Badge>
        ) : (
          <span className="hint">{t("panelSomeOf", chosenCount, available.length)}</span>
        )}
        <ChevronRight />
      </button>
    </div>
  );
}

function ToolRow({
  group: { available, names },
  onChange,
  tool,
}: RowProps & { tool: ToolSummary }): ReactNode {
  const known = (): string[] => available.map(({ name }) => name);
  return (
    <label className="row indented" title={tool.description} data-testid="pick-tool" data-name={tool.name}>
      <input
        type="checkbox"
        checked={hasName(names, tool.name)}
        onChange={({ target }) => onChange(withName(names, known(), tool.name, target.checked))}
      />
      <span className="clip">{tool.name}</span>
      <span className="grow clip hint" aria-hidden="true">
        {tool.description.slice(0, 120)}
      </span>
    </label>
  );
}

interface ToolPickerProps extends Pick<Selection, "tools"> {
  /** What the model is offered, as on the pill: none while the tab is off, and none of a server that is down. */
  count: number;
  onChange(tools: Selection["tools"]): void;
}

export function ToolPicker({ tools, count, onChange }: ToolPickerProps): ReactNode {
  const t = useTranslate();
  const { settings, serverStates } = usePanel();
  const [query, setQuery] = useState("");
  const [opened, setOpened] = useState<string[]>([]);
  const groups = groupsOf(settings.servers, serverStates, tools);
  const matches = matcher(query);
  const isOpen = (id: string): boolean => query.trim() !== "" || opened.includes(id);
  const toggle = (id: string): void =>
    setOpened(opened.includes(id) ? opened.filter((other) => other !== id) : [...opened, id]);

  const rows = groups.flatMap((group): { group: Group; tool?: ToolSummary }[] => {
    const { server, available } = group;
    const found = isOpen(server.id)
      ? available.filter((tool) => matches(server.name, tool.name, tool.description))
      : [];
    return found.length > 0 || matches(server.name)
      ? [{ group }, ...found.map((tool) => ({ group, tool }))]
      : [];
  });

  if (groups.length === 0) {
    return (
      <Section title={t("panelToolsInTab", 0)}>
        <p className="card muted">
          {t("panelNoServerOn")} <a href={linkTo("tools")}>{t("panelGoToTools")}</a>
        </p>
      </Section>
    );
  }
  return (
    <Section
      title={t("panelToolsInTab", count)}
      action={
        <Button look="quiet" onClick={() => onChange(tools === "all" ? {} : "all")} data-testid="pick-all">
          {t(tools === "all" ? "panelChooseNone" : "panelChooseAll")}
        </Button>
      }
    >
      <div className="card list">
        <div>
          <SearchInput
            label={t("panelSearchTools")}
            value={query}
            onChange={setQuery}
            data-testid="pick-search"
          />
        </div>
        {rows.length === 0 ? (
          <p className="muted centred">{t("panelNoMatch")}</p>
        ) : (
          <LongList
            key={query}
            label={t("panelView_tools")}
            items={rows}
            rowHeight={36}
            keyOf={({ group, tool }) => `${group.server.id} ${tool?.name ?? ""}`}
          >
            {({ group, tool }) => {
              const { id } = group.server;
              const change = (names: ToolNames): void =>
                onChange(withServer(settings.servers, tools, id, names));
              if (tool) return <ToolRow group={group} tool={tool} onChange={change} />;
              return (
                <ServerRow group={group} open={isOpen(id)} onToggle={() => toggle(id)} onChange={change} />
              );
            }}
          </LongList>
        )}
      </div>
    </Section>
  );
}
