import type { ReactNode } from "react";
import { visibleLine } from "../../../core/approval/visible.ts";
import { isSecretVariable } from "../../../core/lib/secret-variable.ts";
import { commandLineOf, type LocalEntry } from "../../../core/mcp/server-list.ts";
import { useTranslate } from "../translate.ts";
import { Badge, Callout } from "../ui/callout.tsx";

/** A variable can change what runs, so only a secret that the command line does not name is hidden. */
function variablesOf(entry: LocalEntry): string[] {
  const isHidden = (name: string): boolean => isSecretVariable(name) && !commandLineOf(entry).includes(name);
  return Object.entries(entry.env).map(([name, value]) => `${name}=${isHidden(name) ? "••••" : value}`);
}

/** Everything that decides what will run, whole, ahead of the button that runs it. */
export function CommandReview({ local }: { local: LocalEntry[] }): ReactNode {
  const t = useTranslate();
  return (
    <>
      <ul className="card list nested">
        {local.map((entry) => {
          const folder = entry.cwd ?? entry.project;
          return (
            <li
              key={JSON.stringify(entry)}
              className="stack tight"
              data-testid="found-command"
              data-name={entry.name}
            >
              <div className="row">
                <span className="label clip grow">{entry.name}</span>
                {!entry.enabled && <Badge>{t("panelSwitchedOff")}</Badge>}
              </div>
              <code className="verbatim" data-testid="command-line">
                {visibleLine(commandLineOf(entry))}
              </code>
              {variablesOf(entry).map((variable) => (
                <code key={variable} className="verbatim muted">
                  {visibleLine(variable)}
                </code>
              ))}
              {folder && <span className="hint">{t("panelLocalInFolder", visibleLine(folder))}</span>}
            </li>
          );
        })}
      </ul>
      <Callout tone="warning">{t("panelLocalWillRun")}</Callout>
    </>
  );
}
