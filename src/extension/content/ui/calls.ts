import { Ban, Check, CircleDashed, type IconNode, LoaderCircle, ShieldQuestionMark, Undo2, X } from "lucide";
import { undoableChanges } from "../../../core/approval/undoable.ts";
import type { MessageKey } from "../../../core/i18n/notice.ts";
import type { CallRecord } from "../../messages/run.ts";
import { deliberateButton } from "../../widgets/deliberate.ts";
import { button, type Child, h, icon, Region, showInOrder } from "../../widgets/element.ts";
import { callOpener, showExpanded } from "../../widgets/review/call-line.ts";
import { callDetails, undeclaredRemark } from "../../widgets/review/details.ts";
import { textBlock } from "../../widgets/review/text.ts";
import { WaitingList } from "../../widgets/review/waiting-list.ts";
import { t } from "../../widgets/strings.ts";
import type { RunClient } from "../run-client.ts";
import { formBox } from "./form.ts";
import { openPanel } from "./open-panel.ts";

const LOOKS: Record<CallRecord["status"], [IconNode, MessageKey]> = {
  queued: [CircleDashed, "pageStateQueued"],
  approval: [ShieldQuestionMark, "pageStateApproval"],
  running: [LoaderCircle, "pageStateRunning"],
  done: [Check, "pageStateDone"],
  failed: [X, "pageStateFailed"],
  denied: [Ban, "pageCallDenied"],
  skipped: [CircleDashed, "pageCallNotRun"],
  cancelled: [Ban, "pageCallCancelled"],
};

/** A command's output is too long for the row, and gets a box. */
function outputOf({ status, progress, command }: CallRecord): string {
  return (status === "running" && command && progress?.message) || "";
}

function summary(call: CallRecord): string {
  const { status, progress, durationMs, change } = call;
  if (change?.undone) return t("pageUndone");
  if (status === "done" && durationMs !== undefined)
    return durationMs < 1000 ? `${durationMs} ms` : `${(durationMs / 1000).toFixed(1)} s`;
  if (status !== "running" || !progress || call.command) return t(LOOKS[status][1]);
  return (
    progress.message ?? [progress.progress, progress.total].filter((part) => part !== undefined).join(" / ")
  );
}

function progressBar({ status, progress, tool }: CallRecord): Child {
  if (status !== "running" || !progress?.total) return null;
  return h("progress", { value: `${progress.progress}`, max: `${progress.total}`, "aria-label": tool });
}

export interface CallListActions {
  changed(): void;
  undo?(calls: CallRecord[]): void;
  /** Calls that are left out of a closed card. */
  earlier?: { count: number; show(): void };
}

/** A call that does not wait for approval. */
class CallRow {
  readonly element: HTMLElement;
  readonly #opener = new Region("opener-place");
  readonly #facts = new Region("actions");
  readonly #details = new Region("");
  readonly #output = new Region("argument", { "data-testid": "call-output" });
  readonly #form = new Region("");
  #open: boolean | undefined;

  constructor() {
    const line = h("div", { class: "call-line" }, this.#opener.element, this.#facts.element);
    const regions = [this.#details, this.#output, this.#form].map(({ element }) => element);
    this.element = h("div", { class: "call", "data-testid": "call" }, line, ...regions);
  }

  show(call: CallRecord, run: RunClient, { changed, undo }: CallListActions): void {
    const { id, status, form, undeclared = [] } = call;
    // A change that no one was asked about is shown all the same.
    const open = this.#open ?? (call.allowedBy === "mode" && call.preview?.kind === "change");
    const language = t("pageUndo");
    if (this.element.dataset.status !== status) this.element.dataset.status = status;
    this.#opener.show([status, call.main], () => [
      callOpener(call, icon(LOOKS[status][0], status), () => {
        this.#open = this.#opener.element.firstElementChild?.ariaExpanded !== "true";
        changed();
      }),
    ]);
    showExpanded(this.#opener, open);
    const canUndo = undo && !call.panelOnly && undoableChanges([call]).length > 0;
    this.#facts.show([call, call.change?.undone, !canUndo, language], () => [
      progressBar(call),
      h("span", { class: "note" }, summary(call)),
      canUndo && deliberateButton("undo", [icon(Undo2), language], () => undo([call]), "quiet"),
    ]);
    this.#details.show([open, status, language], () => {
      if (!open) return [undeclared.length > 0 && undeclaredRemark(undeclared)];
      return [callDetails(call), call.outcome && h("div", { class: "argument" }, textBlock(call.outcome))];
    });
    const output = outputOf(call);
    this.#output.show([output], () => [output && textBlock(output.trimEnd())]);
    this.#form.show([JSON.stringify(form)], () => [
      form && formBox(form, (answer) => run.order({ type: "answer-form", callId: id, answer })),
    ]);
  }
}

/** A row for each call, and then those that wait. Rows are kept while they are shown, so a form keeps what was typed. */
export class CallList {
  readonly element = h("div", { class: "calls" });
  readonly #settled = h("div", { class: "review" });
  readonly #earlier = new Region("review");
  #rows = new Map<number, CallRow>();
  #run: RunClient | null = null;
  #waiting: WaitingList | undefined;

  show(run: RunClient | null, calls: CallRecord[], actions: CallListActions): void {
    const before = run === this.#run ? this.#rows : new Map<number, CallRow>();
    const waiting = calls.filter(({ status }) => status === "approval");
    if (run !== this.#run) this.#waiting = undefined;
    this.#run = run;
    this.#rows = new Map();
    if (!run || calls.length === 0) {
      showInOrder(this.element, []);
      return;
    }

    for (const call of calls.filter(({ status }) => status !== "approval")) {
      const row = before.get(call.id) ?? new CallRow();
      row.show(call, run, actions);
      this.#rows.set(call.id, row);
    }
    showInOrder(
      this.#settled,
      [...this.#rows.values()].map(({ element }) => element),
    );
    const { earlier } = actions;
    const label = earlier?.count ? t("pageEarlierCalls", earlier.count) : "";
    this.#earlier.show([label], () => [
      earlier && label && button("earlier-calls", label, earlier.show, "more"),
    ]);
    if (waiting.length > 0) {
      this.#waiting ??= new WaitingList({
        decide: (verdict) => run.order({ type: "decide", verdict }),
        openPanel: () => openPanel("activity"),
      });
    }
    this.#waiting?.show(waiting);
    showInOrder(this.element, [
      this.#earlier.element,
      this.#settled,
      ...(this.#waiting ? [this.#waiting.element] : []),
    ]);
  }
}
