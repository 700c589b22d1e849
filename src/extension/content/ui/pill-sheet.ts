import {
  Blocks,
  BookText,
  ListRestart,
  LoaderCircle,
  MessageSquarePlus,
  PanelRight,
  ShieldQuestionMark,
  Square,
} from "lucide";
import { needsUser } from "../../messages/run.ts";
import { watchFocusIn } from "../../widgets/deliberate.ts";
import { button, type Child, h, icon, Region } from "../../widgets/element.ts";
import { t } from "../../widgets/strings.ts";
import { Attention } from "./attention.ts";
import { CallList } from "./calls.ts";
import { KeepClear } from "./keep-clear.ts";
import { openPanel } from "./open-panel.ts";
import type { Phase } from "./phase.ts";
import { loopNotes, problemNote } from "./pill-notes.ts";
import type { PillFrame, PillParts } from "./pill-parts.ts";
import sheetCss from "./pill-sheet.css?inline";
import { addStyles } from "./shadow.ts";
import { CALL_STYLES } from "./styles.ts";

type BusyPhase = Exclude<Phase, "off" | "idle">;

/** Tab then goes on to the question's buttons. */
function showQuestion(card: HTMLElement): void {
  card.scrollIntoView({ block: card.offsetHeight > innerHeight / 2 ? "start" : "center" });
  card.shadowRoot?.querySelector<HTMLElement>(".waiting")?.focus({ preventScroll: true });
}

/** What the pill shows when it is not at rest: the loop's state and buttons, notes, questions and the menu. */
export class PillSheet {
  readonly #parts: PillParts;
  readonly #frame: PillFrame;
  readonly #buttons = new Region("actions");
  readonly #notes = new Region("notes", { "aria-live": "polite" });
  readonly #menu = new Region("menu");
  readonly #questions = new CallList();
  readonly #attention = new Attention();
  readonly #keepClear: KeepClear;
  #dismissedProblem = "";
  #tick: ReturnType<typeof setTimeout> | undefined;

  constructor(parts: PillParts, frame: PillFrame) {
    const { root, dock, bar, sheet } = frame;
    this.#parts = parts;
    this.#frame = frame;
    addStyles(root, CALL_STYLES + sheetCss);
    watchFocusIn(root);
    this.#keepClear = new KeepClear(dock);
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
    const questions = loop.running?.record.calls.filter(needsUser) ?? [];
    const card = questions.length > 0 ? cards.runningCard : null;
    this.#buttons.show([phase, loop.state.delivery, card, t("pageStop")], () =>
      this.#phaseButtons(phase, card?.host),
    );
    // Without a card, as after a redesign, the question must still be answerable.
    this.#questions.show(loop.running, card ? [] : questions, { changed: this.#parts.changed });

    const cause = problem();
    const problemKey = JSON.stringify(cause);
    const notes = loopNotes(loop, check);
    if (cause && (problemKey !== this.#dismissedProblem || menuOpen)) {
      notes.unshift(
        problemNote(cause, () => {
          this.#dismissedProblem = problemKey;
          this.#frame.closeMenu();
        }),
      );
    }
    // They would lie over a card that asks, and can wait until it is answered.
    const shown = card && !menuOpen ? [] : notes;
    this.#notes.show(
      shown.map(({ key }) => key),
      () => shown.map(({ build }) => build()),
    );
    this.#menu.show([menuOpen, phase, additions.requested], () => (menuOpen ? this.#menuItems(phase) : []));
    if (card && menuOpen && !this.#keepClear.isOn) this.#frame.closeMenu();
    this.#keepClear.of(card?.host ?? null);
    const halted = phase === "held" || (phase === "idle" && loop.state.pause);
    this.#attention.follow(
      questions[0] ? `${loop.running?.record.id} ${questions[0].id}` : halted ? "halt" : "",
    );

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
      waitingCard && button("show", t("pageShow"), () => showQuestion(waitingCard), "quiet"),
      button("stop", [icon(Square), t("pageStop")], () => loop.dispatch({ type: "stopped" }), "quiet"),
    ];
  }

  #menuItems(phase: Phase): Child[] {
    const { additions, handOver } = this.#parts;
    const panel = button(
      "open-panel",
      [icon(PanelRight), t("pageOpenPanel")],
      () => {
        openPanel(this.#parts.problem()?.key === "pageServerDown" ? "tools" : "orchestration");
        this.#frame.closeMenu();
      },
      "item",
    );
    if (phase === "off") return [h("p", {}, t("pagePillOffHelp")), panel];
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
        this.#frame.closeMenu();
        handOver();
      },
      "item",
    );
    move.disabled = phase !== "idle" && phase !== "held";
    const prompts = button(
      "prompts",
      [icon(BookText), t("pagePrompts")],
      () => {
        this.#frame.closeMenu();
        this.#parts.openPrompts?.(this.#frame);
      },
      "item",
    );
    return [prompts, remind, move, panel];
  }
}
