import { type ReactNode, useState } from "react";
import type { CallRecord } from "../../messages/run.ts";
import { duration, useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { CodeBlock } from "../ui/code-block.tsx";
import { Disclosure } from "./disclosure.tsx";

const FIRST_SHOWN = 12;

export function shortName({ tool }: CallRecord): string {
  return tool.replace(/^tools\./, "");
}

function CallRow({ call, interrupted }: { call: CallRecord; interrupted?: boolean }): ReactNode {
  const t = useTranslate();
  const status = interrupted && call.status === "running" ? "unknown" : call.status;
  const facts = [
    status === "approval" || status === "cancelled"
      ? t(`panelStatus_${status}`)
      : t(`panelDecision_${call.decision ?? "none"}`),
    call.durationMs !== undefined && duration(t, call.durationMs),
    status === "running" && call.progress?.message,
  ];
  return (
    <Disclosure status={status} title={shortName(call)} facts={facts} testId="call">
      <CodeBlock label={t("panelArguments")} text={call.args} />
      {call.outcome !== undefined && <CodeBlock label={t("panelResult")} text={call.outcome} />}
    </Disclosure>
  );
}

export function Calls({ calls, interrupted }: { calls: CallRecord[]; interrupted?: boolean }): ReactNode {
  const t = useTranslate();
  const [showAll, setShowAll] = useState(false);
  const shown = showAll ? calls : calls.slice(0, FIRST_SHOWN);
  return (
    <ul className="card list nested">
      {shown.map((call) => (
        <CallRow key={call.id} call={call} interrupted={interrupted} />
      ))}
      {calls.length > shown.length && (
        <li className="centred">
          <Button look="quiet" onClick={() => setShowAll(true)}>
            {t("panelShowAllCalls", calls.length)}
          </Button>
        </li>
      )}
    </ul>
  );
}
