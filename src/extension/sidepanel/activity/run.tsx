import { CircleStop } from "lucide-react";
import type { ReactNode } from "react";
import { type LoggedRun, panelCommands } from "../../messages/panel.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { duration, useLocale, useTranslate } from "../translate.ts";
import { IconButton } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { CodeBlock, ScriptBlock } from "../ui/code-block.tsx";
import type { Status } from "../ui/status-icon.tsx";
import { Calls, shortName } from "./calls.tsx";
import { Disclosure } from "./disclosure.tsx";

function runStatus({ interrupted, endedAt, blocks, calls }: LoggedRun): Status {
  if (interrupted) return "unknown";
  if (endedAt === null)
    return calls.some(({ status, form }) => status === "approval" || form) ? "approval" : "running";
  return blocks.find(({ status }) => status !== "done")?.status ?? "done";
}

function RunDetails({ run }: { run: LoggedRun }): ReactNode {
  const t = useTranslate();
  return (
    <>
      {run.interrupted && <Callout tone="warning">{t("panelRunInterrupted")}</Callout>}
      {run.blocks.map(({ code, text, status }, index) => (
        <div className="stack" key={index}>
          <ScriptBlock label={status === "skipped" ? t("panelCodeSkipped") : t("panelCode")} text={code} />
          <Calls calls={run.calls.filter(({ block }) => block === index)} interrupted={run.interrupted} />
          {text && <CodeBlock label={t("panelResult")} text={text} testId="run-result" />}
        </div>
      ))}
    </>
  );
}

export function RunRow({ run }: { run: LoggedRun }): ReactNode {
  const t = useTranslate();
  const locale = useLocale();
  const { attempt } = usePanel();
  const status = runStatus(run);
  const started = new Date(run.startedAt);
  const dateStyle = started.toDateString() === new Date().toDateString() ? undefined : "short";
  const facts = [
    run.host,
    started.toLocaleString(locale, { dateStyle, timeStyle: "short" }),
    run.endedAt === null ? t(`panelStatus_${status}`) : duration(t, run.endedAt - run.startedAt),
  ];
  const stop = (status === "running" || status === "approval") && (
    <IconButton
      icon={CircleStop}
      label={t("panelStop")}
      onClick={() => attempt(ask(panelCommands.stopRun, run.id))}
      data-testid="run-stop"
    />
  );
  const title = [...new Set(run.calls.map(shortName))].join(", ") || t("panelNoCalls");
  return (
    <Disclosure status={status} title={title} facts={facts} action={stop} testId="run">
      <RunDetails run={run} />
    </Disclosure>
  );
}
