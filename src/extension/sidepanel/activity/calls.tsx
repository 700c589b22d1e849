import { type ReactNode, useLayoutEffect, useRef, useState } from "react";
import { visibleLine } from "../../../core/approval/visible.ts";
import type { LoggedRun } from "../../messages/approvals.ts";
import { type CallRecord, interruptedCall } from "../../messages/run.ts";
import { callDetails } from "../../widgets/review/details.ts";
import { duration, type Translate, useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { CodeBlock } from "../ui/code-block.tsx";
import { Disclosure } from "./disclosure.tsx";
import { Undo } from "./undo.tsx";
import { useWidgetLanguage } from "./widgets.ts";

const FIRST_SHOWN = 12;

export function shortName({ tool }: { tool: string }): string {
  return tool.replace(/^tools\./, "");
}

function Details({ call }: { call: CallRecord }): ReactNode {
  const place = useRef<HTMLDivElement>(null);
  const language = useWidgetLanguage();
  // The record is fetched anew on any activity, and drawing it again would close what was opened.
  useLayoutEffect(
    () => place.current?.replaceChildren(callDetails(call)),
    [call.args, call.status, language],
  );
  return <div className="review" ref={place} />;
}

function allowance(t: Translate, { status, decision, allowedBy }: CallRecord): string {
  if (status === "skipped") return t("pageCallNotRun");
  if (status === "approval" || status === "queued") return t(`panelStatus_${status}`);
  return allowedBy ? t(`panelAllowedBy_${allowedBy}`) : t(`panelDecision_${decision ?? "none"}`);
}

function CallRow({ run, call: logged }: { run: LoggedRun; call: CallRecord }): ReactNode {
  const t = useTranslate();
  const call = run.interrupted ? interruptedCall(logged) : logged;
  const status = run.interrupted && logged.status === "running" ? "unknown" : call.status;
  const facts = [
    allowance(t, call),
    (status === "unknown" || status === "cancelled") && t(`panelStatus_${status}`),
    call.durationMs !== undefined && duration(t, call.durationMs),
    call.change?.undone && t("pageUndone"),
    status === "running" && call.progress?.message?.trimEnd().split("\n").at(-1),
  ];
  return (
    <Disclosure
      status={status}
      title={shortName(call)}
      facts={facts}
      detail={visibleLine(call.main ?? "")}
      testId="call"
    >
      <Details call={call} />
      {call.reason && <CodeBlock label={t("panelDenyReason")} text={call.reason} />}
      {call.outcome !== undefined && <CodeBlock label={t("panelResult")} text={call.outcome} />}
      <Undo runId={run.id} calls={[call]} testId="undo" />
    </Disclosure>
  );
}

export function Calls({ run, calls }: { run: LoggedRun; calls: CallRecord[] }): ReactNode {
  const t = useTranslate();
  const [showAll, setShowAll] = useState(false);
  const shown = showAll ? calls : calls.slice(0, FIRST_SHOWN);
  return (
    <ul className="card list nested">
      {shown.map((call) => (
        <CallRow key={call.id} run={run} call={call} />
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
