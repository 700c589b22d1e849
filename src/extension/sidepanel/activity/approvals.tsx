import { ShieldQuestionMark } from "lucide-react";
import type { MouseEvent, ReactNode } from "react";
import { type LoggedRun, panelCommands } from "../../messages/panel.ts";
import type { CallRecord, Decision } from "../../messages/run.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { CodeBlock } from "../ui/code-block.tsx";

function Approval({ run, call }: { run: LoggedRun; call: CallRecord }): ReactNode {
  const t = useTranslate();
  const { attempt } = usePanel();
  const decide =
    (decision: Decision) =>
    (event: MouseEvent): void => {
      // The second half of a double click would land on the next question, which has moved into this place.
      if (event.detail <= 1) attempt(ask(panelCommands.decide, { runId: run.id, callId: call.id, decision }));
    };
  return (
    <section
      className="card stack warning outlined"
      aria-label={t("panelWaitingForYou")}
      data-testid="approval"
    >
      <div className="row top">
        <span className="tile">
          <ShieldQuestionMark />
        </span>
        <div className="grow">
          <h2>{call.tool}</h2>
          <span className="hint">{t("panelApprovalFrom", run.host)}</span>
        </div>
      </div>
      <CodeBlock label={t("panelArguments")} text={call.args} testId="approval-arguments" />
      <div className="actions">
        <Button look="primary" onClick={decide("once")} data-testid="allow-once">
          {t("panelAllowOnce")}
        </Button>
        <Button onClick={decide("deny")} data-testid="deny">
          {t("panelPolicy_deny")}
        </Button>
        <Button onClick={decide("conversation")} data-testid="allow-conversation">
          {t("panelAllowConversation")}
        </Button>
      </div>
    </section>
  );
}

const MOST_SHOWN = 5;

/** The questions of the runs under way, oldest first, so that a new one does not move those being read. */
export function Approvals({ runs }: { runs: LoggedRun[] }): ReactNode {
  const t = useTranslate();
  const waiting = runs
    .filter(({ endedAt, interrupted }) => endedAt === null && !interrupted)
    .toReversed()
    .flatMap((run) =>
      run.calls.filter(({ status, form }) => status === "approval" || form).map((call) => ({ run, call })),
    );
  return (
    <>
      {waiting.slice(0, MOST_SHOWN).map(({ run, call }) =>
        call.form ? (
          <Callout key={`${run.id} ${call.id}`} tone="warning">
            {t("panelFormWaits", call.tool, run.host)}
          </Callout>
        ) : (
          <Approval key={`${run.id} ${call.id}`} run={run} call={call} />
        ),
      )}
      {waiting.length > MOST_SHOWN && (
        <p className="hint centred">{t("panelMoreWaiting", waiting.length - MOST_SHOWN)}</p>
      )}
    </>
  );
}
