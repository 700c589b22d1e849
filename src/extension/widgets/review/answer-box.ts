import { PanelRight } from "lucide";
import { MAX_REASON_CHARACTERS } from "../../../core/approval/denial.ts";
import type { CallRecord, Decision, Verdict } from "../../messages/run.ts";
import { deliberateButton } from "../deliberate.ts";
import { button, type Child, h, icon, Region } from "../element.ts";
import { t } from "../strings.ts";
import { coverageText } from "./coverage-text.ts";

export interface Answering {
  decide(verdict: Verdict): void;
  /** Absent in the side panel, which may always allow. */
  openPanel?(): void;
}

/** The full choice for one call. Its field for a reason is never built again, and so keeps what was typed. */
export class AnswerBox {
  readonly element: HTMLElement;
  readonly #answering: Answering;
  readonly #once = new Region("actions");
  readonly #grants = new Region("grants");
  readonly #reason = h("input", {
    type: "text",
    maxlength: `${MAX_REASON_CHARACTERS}`,
    "data-testid": "deny-reason",
  });
  #callId = 0;

  constructor(answering: Answering) {
    this.#answering = answering;
    this.element = h(
      "div",
      { class: "answer" },
      h("div", { class: "once" }, this.#once.element, this.#reason),
      this.#grants.element,
    );
    this.#reason.addEventListener("keydown", (event) => {
      // The Enter that ends a composition is not a denial.
      const composing = event.isComposing || event.keyCode === 229;
      if (event.isTrusted && event.key === "Enter" && !composing && this.#reason.value.trim() !== "")
        this.decide([this.#callId], "deny");
    });
  }

  mayAllow({ panelOnly }: CallRecord): boolean {
    return !panelOnly || !this.#answering.openPanel;
  }

  decide(callIds: number[], decision: Decision): void {
    const reason = decision === "deny" ? this.#reason.value.trim() : "";
    if (decision === "deny" || callIds.includes(this.#callId)) this.#reason.value = "";
    this.#answering.decide({ callIds, decision, ...(reason && { reason }) });
  }

  button(
    testId: string,
    label: Child | Child[],
    callIds: number[],
    decision: Decision,
    look: string,
  ): HTMLElement {
    return deliberateButton(testId, label, () => this.decide(callIds, decision), look);
  }

  /** `alike` are the other listed calls that a grant for this one covers. */
  show(call: CallRecord, alike: number[]): void {
    const { id, offer, tool } = call;
    const mayAllow = this.mayAllow(call);
    const { openPanel } = this.#answering;
    const placeholder = t("pageDenyReason");
    this.#callId = id;
    if (this.#reason.placeholder !== placeholder)
      Object.assign(this.#reason, { placeholder, ariaLabel: placeholder });

    const forCurrent = (decision: Decision) => (): void => this.decide([this.#callId], decision);
    this.#once.show([mayAllow, placeholder], () => [
      mayAllow && deliberateButton("allow-once", t("pageAllowOnce"), forCurrent("once"), "primary"),
      !mayAllow &&
        openPanel &&
        button("approve-in-panel", [icon(PanelRight), t("pageAllowInPanel")], openPanel, "button primary"),
      deliberateButton("deny", t("pageDeny"), forCurrent("deny"), "plain deny"),
    ]);
    this.#grants.show([id, mayAllow, alike.join(), placeholder], () => {
      if (!mayAllow) return [h("p", { class: "hint", "data-testid": "panel-only" }, t("pagePanelOnly"))];
      if (!offer) return [];
      const covers = coverageText(offer.coverage, tool);
      const scope = alike.length > 0 ? t("pageCoversOthers", covers, alike.length) : covers;
      return (["block", "conversation"] as const).map((decision) => {
        const title = t(decision === "block" ? "pageAllowBlock" : "pageAllowConversation");
        const label = [h("span", {}, title), " ", h("small", {}, scope)];
        return this.button(`allow-${decision}`, label, [id, ...alike], decision, "plain grant");
      });
    });
  }
}
