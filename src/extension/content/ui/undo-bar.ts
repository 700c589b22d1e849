import { Undo2 } from "lucide";
import { undoableChanges } from "../../../core/approval/undoable.ts";
import { type Notice, noticeOf } from "../../../core/i18n/notice.ts";
import type { CallRecord } from "../../messages/run.ts";
import { deliberateButton } from "../../widgets/deliberate.ts";
import { h, icon, Region } from "../../widgets/element.ts";
import { say, t } from "../../widgets/strings.ts";
import { ask } from "../background.ts";

/** Takes back what a block did to a folder, and says how that went. */
export class UndoBar {
  readonly element: HTMLElement;
  readonly #region = new Region("undo-bar actions");
  readonly #changed: () => void;
  #notices: Notice[] = [];
  #busy = false;

  constructor(changed: () => void) {
    this.element = this.#region.element;
    this.#changed = changed;
  }

  /** `calls` are those of a block that has ended. */
  show(calls: CallRecord[]): void {
    const count = undoableChanges(calls).length;
    const panelOnly = calls.some((call) => call.panelOnly);
    const offered = count > 0 && !panelOnly;
    if (!calls.some(({ change }) => change)) this.#notices = [];
    const hint = count > 0 ? t(panelOnly ? "pageUndoInPanel" : "pageUndoHint") : "";
    const label = count > 1 ? t("pageUndoAll", count) : t("pageUndo");
    const said = this.#notices.map(say).join(" ");
    this.#region.show([offered && label, hint, said], () => [
      offered && deliberateButton("undo-block", [icon(Undo2), label], () => void this.undo(calls), "plain"),
      said
        ? h("p", { role: "status", "data-testid": "undo-outcome" }, said)
        : hint && h("p", { class: "hint" }, hint),
    ]);
  }

  async undo(calls: CallRecord[]): Promise<void> {
    const changes = undoableChanges(calls);
    if (this.#busy || changes.length === 0) return;
    this.#busy = true;
    try {
      const { undone, notices } = await ask("undo", changes);
      for (const change of changes) change.undone = undone.includes(change.id);
      this.#notices = notices;
    } catch (error) {
      this.#notices = [noticeOf(error)];
    }
    this.#busy = false;
    this.#changed();
  }
}
