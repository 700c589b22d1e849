import { Blocks, ListRestart, LoaderCircle, MessageSquarePlus, ShieldQuestionMark, Square } from "lucide";
import type { Notice } from "../../../core/i18n/notice.ts";
import type { PillPosition, TabView } from "../../messages/tab.ts";
import type { Additions } from "../additions.ts";
import { tell } from "../background.ts";
import type { Loop } from "../loop.ts";
import type { SelfCheck } from "../self-check.ts";
import { CallList, needsUser } from "./calls.ts";
import type { Cards } from "./cards.ts";
import { makeMovable } from "./drag.ts";
import { button, type Child, h, icon, Region, shadowHost } from "./element.ts";
import { type Phase, phaseOf } from "./phase.ts";
import pillCss from "./pill.css?inline";
import { loopNotes, problemNote } from "./pill-notes.ts";
import sharedCss from "./shared.css?inline";
import { t } from "./strings.ts";

export interface PillParts {
  view(): TabView;
  problem(): Notice | null;
  loop: Loop;
  cards: Cards;
  check: SelfCheck;
  additions: Additions;
  handOver(): void;
  changed(): void;
}

/** Light text means a dark page. Its background is often transparent, and says nothing. */
function pageIsDark(): boolean {
  const context = new OffscreenCanvas(1, 1).getContext("2d");
  if (!context || !document.body) return false;
  context.fillStyle = getComputedStyle(document.body).color;
  context.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0] = context.getImageData(0, 0, 1, 1).data;
  return red + green + blue > 3 * 140;
}

/** The small status control in a corner of the page. */
export class Pill {
  #position: PillPosition = { right: 16, bottom: 120 };
  readonly #parts: PillParts;
  readonly #host: HTMLElement;
  readonly #dock: HTMLElement;
  readonly #handle: HTMLButtonElement;
  readonly #label = new Region("label", { role: "status" });
  readonly #buttons = new Region("actions");
  readonly #notes = new Region("notes", { "aria-live": "polite" });
  readonly #menu = new Region("menu");
  readonly #questions = new CallList();
  #menuOpen = false;
  #dismissedProblem = "";
  #tick: ReturnType<typeof setTimeout> | undefined;

  constructor(parts: PillParts) {
    this.#parts = parts;
    const { host, root } = shadowHost("chat-plus-pill", sharedCss + pillCss);
    this.#host = host;
    this.#handle = button("pill", this.#label.element, () => this.#setMenu(!this.#menuOpen), "handle");
    const sheet = h(
      "div",
      { class: "sheet" },
      this.#notes.element,
      this.#questions.element,
      this.#menu.element,
    );
    this.#dock = h(
      "div",
      { class: "dock" },
      h("div", { class: "pill" }, this.#handle, this.#buttons.element),
      sheet,
    );
    root.append(this.#dock);
    host.addEventListener("keydown", ({ key }) => key === "Escape" && this.#setMenu(false));
    window.addEventListener(
      "click",
      (event) => this.#menuOpen && !event.composedPath().includes(host) && this.#setMenu(false),
      true,
    );
    window.addEventListener("resize", () => this.moveTo(this.#position));
    makeMovable(this.#handle, {
      position: () => this.#position,
      move: (position) => this.moveTo(position),
      dropped: () => tell("movePill", this.#position),
    });
  }

  render(): void {
    const { view, loop, cards, check, additions, problem } = this.#parts;
    const { active, meta, toolCount, theme } = view();
    const cause = problem();
    const phase = phaseOf(loop.state, active);
    if (!meta && !cause && phase === "off") {
      this.#host.remove();
      return;
    }
    // Outside the body, where no framework expects to own every child.
    if (!this.#host.isConnected) document.documentElement.append(this.#host);
    if (this.#host.dataset.phase !== phase || this.#menuOpen || theme !== "system") {
      this.#dock.classList.toggle("dark", theme === "system" ? pageIsDark() : theme === "dark");
      this.moveTo(this.#position);
    }
    Object.assign(this.#host.dataset, { phase, tools: String(toolCount) });
    this.#handle.ariaExpanded = String(this.#menuOpen);

    const question = loop.running?.record.calls.find(needsUser);
    const text = question ? t("pageStateApproval") : this.#statusText(phase);
    // The site shows that it is answering. A spinner of ours would add a frame's work all the while.
    this.#label.show([text], () => [
      question
        ? icon(ShieldQuestionMark, "approval")
        : phase === "running"
          ? icon(LoaderCircle, "running")
          : icon(Blocks, phase),
      h("span", {}, text),
    ]);
    const card = question && cards.runningCard;
    this.#buttons.show([phase, loop.state.delivery, card, t("pageStop")], () =>
      this.#phaseButtons(phase, card?.host),
    );
    // Without a card, as after a redesign, the question must still be answerable.
    this.#questions.show(loop.running, question && !card ? [question] : []);

    const problemKey = JSON.stringify(cause);
    const notes = loopNotes(loop, check);
    if (cause && (problemKey !== this.#dismissedProblem || this.#menuOpen)) {
      notes.unshift(
        problemNote(cause, () => {
          this.#dismissedProblem = problemKey;
          this.#setMenu(false);
        }),
      );
    }
    this.#notes.show(
      notes.map(({ key }) => key),
      () => notes.map(({ build }) => build()),
    );
    this.#menu.show([this.#menuOpen, phase, additions.requested], () =>
      this.#menuOpen ? this.#menuItems(phase) : [],
    );

    clearTimeout(this.#tick);
    if (phase === "countdown") this.#tick = setTimeout(this.#parts.changed, 250);
  }

  #statusText(phase: Phase): string {
    const { loop, view } = this.#parts;
    const step = (text: string): string =>
      loop.state.steps > 0 ? `${t("pageStep", loop.state.steps)} · ${text}` : text;
    const { toolCount } = view();
    const texts: Record<Phase, () => string> = {
      off: () => t("pagePillOff"),
      idle: () => t(toolCount === 1 ? "pagePillTool" : "pagePillTools", toolCount),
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
        this.#setMenu(false);
        handOver();
      },
      "item",
    );
    move.disabled = phase !== "idle" && phase !== "held";
    return [remind, move];
  }

  #setMenu(open: boolean): void {
    this.#menuOpen = open;
    this.#parts.changed();
  }

  moveTo({ right, bottom }: PillPosition): void {
    const within = (value: number, room: number): number => Math.round(Math.max(4, Math.min(value, room)));
    this.#position = { right: within(right, innerWidth - 120), bottom: within(bottom, innerHeight - 44) };
    Object.assign(this.#dock.style, {
      right: `${this.#position.right}px`,
      bottom: `${this.#position.bottom}px`,
    });
    this.#dock.classList.toggle("high", this.#position.bottom > innerHeight / 2);
    this.#dock.classList.toggle("left", this.#position.right > innerWidth / 2);
  }
}
