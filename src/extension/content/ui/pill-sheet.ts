import { Blocks, ListRestart, LoaderCircle, MessageSquarePlus, ShieldQuestionMark, Square } from "lucide";
import { button, type Child, h, icon, Region } from "../../widgets/element.ts";
import { t } from "../../widgets/strings.ts";
import { CallList, needsUser } from "./calls.ts";
import type { Phase } from "./phase.ts";
import { loopNotes, problemNote } from "./pill-notes.ts";
import type { PillFrame, PillParts } from "./pill-parts.ts";
import sheetCss from "./pill-sheet.css?inline";
import { addStyles } from "./shadow.ts";
import sharedCss from "./shared.css?inline";

type BusyPhase = Exclude<Phase, "off" | "idle">;

/** What the pill shows when it is not at rest: the loop's state and buttons, notes, questions and the menu. */
export class PillSheet {
  readonly #parts: PillParts;
  readonly #closeMenu: () => void;
  readonly #buttons = new Region("actions");
  readonly #notes = new Region("notes", { "aria-live": "polite" });
  readonly #menu = new Region("menu");
  readonly #questions = new CallList();
  #dismissedProblem = "";
  #tick: ReturnType<typeof setTimeout> | undefined;

  constructor(parts: PillParts, { root, bar, sheet, closeMenu }: PillFrame) {
    this.#parts = parts;
    this.#closeMenu = closeMenu;
    addStyles(root, sharedCss + sheetCss);
    bar.append(this.#buttons.element);
    sheet.replaceChildren(this.#notes.element, this.#questions.element, this.#menu.element);
  }

  showStatus(label: Region, phase: BusyPhase): void {
    const waits = this.#parts.loop.running?.record.calls.some(needsUser);
    const text = waits ? t("pageStateApproval") : this.#statusText(phase);
    // The site shows that it is answering. A spinner of ours would add a frame's work all the while.
    label.show([text], () => [
      waits
        ? icon(ShieldQuestionMark, "approval")
        : phase === "running"
          ? icon(LoaderCircle, "running")
          : icon(Blocks, phase),
      h("span", {}, text),
    ]);
  }

  render(phase: Phase, menuOpen: boolean): void {
    const { loop, cards, check, additions, problem } = this.#parts;
    const question = loop.running?.record.calls.find(needsUser);
    const card = question && cards.runningCard;
    this.#buttons.show([phase, loop.state.delivery, card, t("pageStop")], () =>
      this.#phaseButtons(phase, card?.host),
    );
    // Without a card, as after a redesign, the question must still be answerable.
    this.#questions.show(loop.running, question && !card ? [question] : []);

    const cause = problem();
    const problemKey = JSON.stringify(cause);
    const notes = loopNotes(loop, check);
    if (cause && (problemKey !== this.#dismissedProblem || menuOpen)) {
      notes.unshift(
        problemNote(cause, () => {
          this.#dismissedProblem = problemKey;
          this.#closeMenu();
        }),
      );
    }
    this.#notes.show(
      notes.map(({ key }) => key),
      () => notes.map(({ build }) => build()),
    );
    this.#menu.show([menuOpen, phase, additions.requested], () => (menuOpen ? this.#menuItems(phase) : []));

    clearTimeout(this.#tick);
    if (phase === "countdown") this.#tick = setTimeout(this.#parts.changed, 250);
  }

  #statusText(phase: BusyPhase): string {
    const { loop } = this.#parts;
    const step = (text: string): string =>
      loop.state.steps > 0 ? `${t("pageStep", loop.state.steps)} · ${text}` : text;
    const texts: Record<BusyPhase, () => string> = {
      answering: () => step(t("pagePillAnswering")),
      running: () => step(t("pageStateRunning")),
      countdown: () =>
        step(
          t("pagePillCountdown", Math.max(1, Math.ceil((loop.countdownEndsAt - performance.now()) / 1000))),
        ),
      delivering: () => step(t("pagePillDelivering")),
      held: () => t("pagePillHeld"),
    };
    return texts[phase]();
  }

  #phaseButtons(phase: Phase, waitingCard: HTMLElement | undefined): Child[] {
    const { loop } = this.#parts;
    const resultId = loop.state.delivery?.resultId ?? "";
    if (phase === "countdown") {
      return [
        button(
          "send-now",
          t("pageSendNow"),
          () => loop.dispatch({ type: "send-requested", resultId }),
          "primary",
        ),
        button("cancel", t("pageCancel"), () => loop.dispatch({ type: "cancelled" }), "quiet"),
      ];
    }
    if (phase === "off" || phase === "idle" || phase === "held") return [];
    return [
      waitingCard &&
        button("show", t("pageShow"), () => waitingCard.scrollIntoView({ block: "center" }), "quiet"),
      button("stop", [icon(Square), t("pageStop")], () => loop.dispatch({ type: "stopped" }), "quiet"),
    ];
  }

  #menuItems(phase: Phase): Child[] {
    const { additions, handOver } = this.#parts;
    if (phase === "off") return [h("p", {}, t("pagePillOffHelp"))];
    const remind = button(
      "remind",
      [icon(ListRestart), t(additions.requested ? "pageRemindSet" : "pageRemind")],
      () => {
        additions.requested = !additions.requested;
        this.#parts.changed();
      },
      "item",
    );
    remind.ariaPressed = String(additions.requested);
    const move = button(
      "hand-over",
      [icon(MessageSquarePlus), t("pageHandOver")],
      () => {
        this.#closeMenu();
        handOver();
      },
      "item",
    );
    move.disabled = phase !== "idle" && phase !== "held";
    return [remind, move];
  }
}
