import { type ReactNode, useEffectEvent, useLayoutEffect, useRef } from "react";
import type { LoggedRun } from "../../messages/approvals.ts";
import { panelCommands } from "../../messages/panel.ts";
import type { CallRecord, Verdict } from "../../messages/run.ts";
import { WaitingList } from "../../widgets/review/waiting-list.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Callout } from "../ui/callout.tsx";
import { useWidgetLanguage } from "./widgets.ts";

function Approval({ run, calls }: { run: LoggedRun; calls: CallRecord[] }): ReactNode {
  const t = useTranslate();
  const { attempt } = usePanel();
  const place = useRef<HTMLDivElement>(null);
  const list = useRef<WaitingList>(null);
  const decide = useEffectEvent((verdict: Verdict) =>
    attempt(ask(panelCommands.decide, { runId: run.id, verdict })),
  );
  useWidgetLanguage();
  useLayoutEffect(() => {
    list.current ??= new WaitingList({ decide });
    if (!list.current.element.isConnected) place.current?.append(list.current.element);
    list.current.show(calls);
  });
  return (
    <section
      className="card stack tight warning outlined"
      aria-label={t("panelWaitingForYou")}
      data-testid="approval"
    >
      <div>
        <h2>{t("panelWaitingForYou")}</h2>
        <span className="hint">{t("panelApprovalFrom", run.host)}</span>
      </div>
      <div ref={place} />
    </section>
  );
}

function Questions({ run }: { run: LoggedRun }): ReactNode {
  const t = useTranslate();
  const waiting = run.calls.filter(({ status }) => status === "approval");
  return (
    <>
      {waiting.length > 0 && <Approval run={run} calls={waiting} />}
      {run.calls
        .filter(({ form }) => form)
        .map(({ id, tool }) => (
          <Callout key={id} tone="warning">
            {t("panelFormWaits", tool, run.host)}
          </Callout>
        ))}
    </>
  );
}

/** The questions of the runs under way, oldest first, so that a new one does not move those being read. */
export function Approvals({ runs }: { runs: LoggedRun[] }): ReactNode {
  return runs
    .filter(({ endedAt, interrupted }) => endedAt === null && !interrupted)
    .toReversed()
    .map((run) => <Questions key={run.id} run={run} />);
}
