import { Ban, Check, type IconNode, LoaderCircle, ShieldQuestionMark, X } from "lucide";
import type { MessageKey } from "../../../core/i18n/notice.ts";
import type { CallRecord, Decision } from "../../messages/run.ts";
import { button, type Child, h, icon, Region } from "../../widgets/element.ts";
import { t } from "../../widgets/strings.ts";
import type { RunClient } from "../run-client.ts";
import { argumentBoxes } from "./arguments.ts";
import { formBox } from "./form.ts";

const LOOKS: Record<CallRecord["status"], [IconNode, MessageKey]> = {
  approval: [ShieldQuestionMark, "pageStateApproval"],
  running: [LoaderCircle, "pageStateRunning"],
  done: [Check, "pageStateDone"],
  failed: [X, "pageStateFailed"],
  denied: [Ban, "pageCallDenied"],
  cancelled: [Ban, "pageCallCancelled"],
};

export function needsUser({ status, form }: CallRecord): boolean {
  return status === "approval" || form !== undefined;
}

function summary({ status, progress, durationMs }: CallRecord): string {
  if (status === "done" && durationMs !== undefined)
    return durationMs < 1000 ? `${durationMs} ms` : `${(durationMs / 1000).toFixed(1)} s`;
  if (status !== "running" || !progress) return t(LOOKS[status][1]);
  return (
    progress.message ?? [progress.progress, progress.total].filter((part) => part !== undefined).join(" / ")
  );
}

function line(call: CallRecord): Child[] {
  const { status, progress, tool } = call;
  const bar =
    status === "running" &&
    progress?.total &&
    h("progress", { value: `${progress.progress}`, max: `${progress.total}`, "aria-label": tool });
  return [
    icon(LOOKS[status][0], status),
    h("code", {}, tool),
    bar || null,
    h("span", { class: "note" }, summary(call)),
  ];
}

function question({ id, status, args, form, tool }: CallRecord, run: RunClient): Child[] {
  if (form) return [formBox(form, (answer) => run.order({ type: "answer-form", callId: id, answer }))];
  if (status !== "approval") return [];
  const decide = (decision: Decision) => (): void => run.order({ type: "decide", callId: id, decision });
  const actions = h(
    "div",
    { class: "actions" },
    button("allow-once", t("pageAllowOnce"), decide("once"), "primary"),
    button("allow-conversation", t("pageAllowConversation"), decide("conversation")),
    button("deny", t("pageDeny"), decide("deny"), "danger"),
  );
  return [
    h(
      "div",
      { class: "question", role: "group", "aria-label": t("pageApprove", tool) },
      ...argumentBoxes(args),
      actions,
    ),
  ];
}

/** A row for each call. Rows are kept while their call is shown, so that a form keeps what was typed. */
export class CallList {
  readonly element = h("div", { class: "calls" });
  #rows = new Map<string, { element: HTMLElement; line: Region; question: Region }>();

  show(run: RunClient | null, calls: CallRecord[]): void {
    const before = this.#rows;
    this.#rows = new Map();
    for (const call of run ? calls : []) {
      const key = `${run?.record.id} ${call.id}`;
      const row = before.get(key) ?? this.#newRow();
      row.element.dataset.status = call.status;
      row.line.show([call], () => line(call));
      row.question.show([call.status, JSON.stringify(call.form)], () => (run ? question(call, run) : []));
      this.#rows.set(key, row);
    }
    for (const [key, { element }] of before) if (!this.#rows.has(key)) element.remove();
    let next: Element | null = null;
    for (const { element } of [...this.#rows.values()].reverse()) {
      if (!element.parentNode) this.element.insertBefore(element, next);
      next = element;
    }
  }

  #newRow(): { element: HTMLElement; line: Region; question: Region } {
    const [line, question] = [new Region("line"), new Region("")];
    return {
      element: h("div", { class: "call", "data-testid": "call" }, line.element, question.element),
      line,
      question,
    };
  }
}
