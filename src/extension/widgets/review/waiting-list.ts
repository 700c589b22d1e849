import { ShieldQuestionMark } from "lucide";
import type { CallRecord } from "../../messages/run.ts";
import { restButtons, watchFocusIn } from "../deliberate.ts";
import { h, icon, Region, showInOrder } from "../element.ts";
import { t } from "../strings.ts";
import { AnswerBox, type Answering } from "./answer-box.ts";
import { callOpener, showExpanded } from "./call-line.ts";
import { callDetails } from "./details.ts";

/** Up to this many calls are all open. Of more, the first is, and commands are, since one line may not say it all. */
const FEW = 3;
const MOST_OPEN = 50;
/** Calls that come this close together are seen together. */
const UNREAD_MS = 250;

interface Row {
  element: HTMLElement;
  opener: Region;
  buttons: Region;
  details: Region;
  /** The user's own choice. */
  open?: boolean;
}

/** All the calls of one run that wait for approval. The card, the pill and the side panel each hold one. */
export class WaitingList {
  readonly element: HTMLElement;
  readonly #answer: AnswerBox;
  readonly #rowTestId: string;
  readonly #list = h("div", { class: "waiting-rows" });
  readonly #together = new Region("together");
  #rows = new Map<number, Row>();
  #calls: CallRecord[] = [];
  #shownAt = 0;

  constructor(answering: Answering) {
    this.#rowTestId = answering.openPanel ? "call" : "waiting-call";
    this.element = h(
      "div",
      { class: "review waiting", role: "group", tabindex: "-1" },
      this.#list,
      this.#together.element,
    );
    this.#answer = new AnswerBox({
      ...answering,
      decide: (verdict) => {
        // The keyboard goes on from the top of the list, and never rests on the next call's button.
        if (this.element.matches(":focus-within")) this.element.focus({ preventScroll: true });
        answering.decide(verdict);
      },
    });
    watchFocusIn(this.element);
  }

  show(calls: CallRecord[]): void {
    const before = this.#rows;
    const [first] = calls;
    // A click must not take in a call that came, or moved up, after the user had made up their mind.
    if (before.size === 0) this.#shownAt = performance.now();
    const isRead = performance.now() - this.#shownAt > UNREAD_MS;
    const isOther = first?.id !== this.#calls[0]?.id || calls.some(({ id }) => !before.has(id));
    if (first && isRead && isOther) restButtons();
    this.#calls = calls;
    this.#rows = new Map(calls.map(({ id }) => [id, before.get(id) ?? this.#newRow()]));
    for (const [index, call] of calls.entries()) this.#showRow(call, index);
    showInOrder(
      this.#list,
      [...this.#rows.values()].map(({ element }) => element),
    );
    if (this.element.hidden !== !first) this.element.hidden = !first;
    this.#showTogether(calls);
    if (!first) return;

    this.element.ariaLabel =
      calls.length > 1 ? t("pageCallsWait", calls.length) : t("pageApprove", first.tool);
    const alike = calls.slice(1).filter(({ offer }) => offer && offer.group === first.offer?.group);
    this.#answer.show(
      first,
      alike.map(({ id }) => id),
    );
    const holder = this.#rows.get(first.id)?.element;
    if (this.#answer.element.parentNode !== holder) holder?.append(this.#answer.element);
  }

  #showRow(call: CallRecord, index: number): void {
    const row = this.#rows.get(call.id);
    if (!row) return;
    const open =
      row.open ?? (index === 0 || this.#calls.length <= FEW || (!!call.command && index < MOST_OPEN));
    const language = t("pageDeny");
    const mayAllow = this.#answer.mayAllow(call);
    row.opener.show([], () => [
      callOpener(call, icon(ShieldQuestionMark, "approval"), () => {
        row.open = row.details.element.childElementCount === 0;
        this.show(this.#calls);
      }),
    ]);
    showExpanded(row.opener, open);
    row.buttons.show([index > 0, mayAllow, language], () =>
      index > 0
        ? [
            mayAllow && this.#answer.button("allow-this", t("pageAllow"), [call.id], "once", "plain"),
            this.#answer.button("deny-this", t("pageDeny"), [call.id], "deny", "plain deny"),
          ]
        : [],
    );
    row.details.show([open, language, call.preview === undefined], () => [open && callDetails(call)]);
  }

  #showTogether(calls: CallRecord[]): void {
    const ids = calls.map(({ id }) => id);
    const mayAllow = calls.every((call) => this.#answer.mayAllow(call));
    this.#together.show([ids.join(), mayAllow, t("pageDeny")], () =>
      ids.length > 1
        ? [
            h(
              "div",
              { class: "actions" },
              mayAllow &&
                this.#answer.button("allow-all", t("pageAllowAll", ids.length), ids, "once", "primary"),
              this.#answer.button("deny-all", t("pageDenyAll", ids.length), ids, "deny", "plain deny"),
            ),
            h("p", { class: "hint" }, t("pageDenyEndsBlock")),
          ]
        : [],
    );
  }

  #newRow(): Row {
    const [opener, buttons] = [new Region("opener-place"), new Region("actions")];
    const details = new Region("", { "data-testid": "approval-arguments" });
    const element = h(
      "div",
      { class: "call", "data-testid": this.#rowTestId, "data-status": "approval" },
      h("div", { class: "call-line" }, opener.element, buttons.element),
      details.element,
    );
    return { element, opener, buttons, details };
  }
}
