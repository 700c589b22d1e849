import { CircleStop } from "lucide-react";
import type { ReactNode } from "react";
import { endsInDenial } from "../../../core/approval/denial.ts";
import { visibleLine } from "../../../core/approval/visible.ts";
import { clip } from "../../../core/lib/clip.ts";
import { splitBlock } from "../../../core/protocol/sections.ts";
import type { LoggedRun } from "../../messages/approvals.ts";
import { panelCommands } from "../../messages/panel.ts";
import { type BlockRecord, needsUser } from "../../messages/run.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { duration, useLocale, useTranslate } from "../translate.ts";
import { IconButton } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { CodeBlock, ScriptBlock } from "../ui/code-block.tsx";
import type { Status } from "../ui/status-icon.tsx";
import { Calls, shortName } from "./calls.tsx";
import { Disclosure } from "./disclosure.tsx";
import { Undo } from "./undo.tsx";

function runStatus({ interrupted, endedAt, blocks, calls }: LoggedRun): Status {
  if (interrupted) return "unknown";
  if (endedAt === null) return calls.some(needsUser) ? "approval" : "running";
  const unfinished = blocks.find(({ status }) => status !== "done");
  return unfinished?.status === "failed" && endsInDenial(unfinished.text)
    ? "denied"
    : (unfinished?.status ?? "done");
}

function Block({ run, block, index }: { run: LoggedRun; block: BlockRecord; index: number }): ReactNode {
  const t = useTranslate();
  const { code, sections } = splitBlock(block.code);
  const calls = run.calls.filter((call) => call.block === index);
  return (
    <div className="stack">
      <ScriptBlock label={block.status === "skipped" ? t("panelCodeSkipped") : t("panelCode")} text={code} />
      {sections.map(({ name, text }) => (
        <CodeBlock key={name} label={t("pageTextSection", name)} text={text} testId="text-section" />
      ))}
      <Calls run={run} calls={calls} />
      {(block.status !== "running" || run.interrupted) && (
        <Undo runId={run.id} calls={calls} testId="undo-block" />
      )}
      {block.text && <CodeBlock label={t("panelResult")} text={block.text} testId="run-result" />}
    </div>
  );
}

function RunDetails({ run }: { run: LoggedRun }): ReactNode {
  const t = useTranslate();
  return (
    <>
      {run.interrupted && <Callout tone="warning">{t("panelRunInterrupted")}</Callout>}
      {run.blocks.map((block, index) => (
        <Block key={index} run={run} block={block} index={index} />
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
  const firstComment = splitBlock(run.blocks[0]?.code.slice(0, 400) ?? "").title;
  const about = firstComment || (run.calls[0]?.main ?? "");
  const title = [...new Set(run.calls.map(shortName))].join(", ") || t("panelNoCalls");
  return (
    <Disclosure
      status={status}
      title={title}
      facts={facts}
      detail={visibleLine(clip(about, 160))}
      action={stop}
      testId="run"
    >
      <RunDetails run={run} />
    </Disclosure>
  );
}
