import type { LessonView } from "../../core/adapter/learn/lesson-view.ts";
import type { Notice } from "../../core/i18n/notice.ts";
import { CHECK_STEPS, type CheckStep, type TabReport } from "../messages/tab.ts";

/** Which steps of the loop have worked on this page, and why the others have not. */
export class SelfCheck {
  steps: TabReport["selfCheck"] = {};
  lesson: LessonView | null = null;
  #frame: string | null = null;
  readonly #dismissed = new Set<CheckStep | "frame">();
  readonly #changed: () => void;

  constructor(changed: () => void) {
    this.#changed = changed;
  }

  pass(step: CheckStep): void {
    this.#set(step, "ok");
  }

  fail(step: CheckStep, cause: Notice): void {
    // With the extension gone every step fails, and the pill says so once.
    if (cause.key === "pageOrphaned") this.#changed();
    else this.#set(step, cause);
  }

  /** The earliest broken step that the user has not waved away. */
  firstFailure(): { step: CheckStep; cause: Notice } | null {
    for (const step of CHECK_STEPS) {
      const cause = this.steps[step];
      if (cause && cause !== "ok" && !this.#dismissed.has(step)) return { step, cause };
    }
    return null;
  }

  /** The address of the frame that the chat seems to be in. */
  get frame(): string | null {
    return this.#dismissed.has("frame") || this.steps.composer === "ok" ? null : this.#frame;
  }

  foundFrame(address: string | null): void {
    this.#frame = address;
    this.#changed();
  }

  hasNote(): boolean {
    return Boolean(this.lesson ?? this.firstFailure() ?? this.frame);
  }

  dismiss(step: CheckStep | "frame"): void {
    this.#dismissed.add(step);
    this.#changed();
  }

  reset(): void {
    this.steps = {};
    this.#dismissed.clear();
    this.#changed();
  }

  #set(step: CheckStep, outcome: "ok" | Notice): void {
    if (JSON.stringify(this.steps[step]) === JSON.stringify(outcome)) return;
    this.steps = { ...this.steps, [step]: outcome };
    this.#dismissed.delete(step);
    this.#changed();
  }
}
