import {
  ChevronRight,
  CornerDownLeft,
  type IconNode,
  Play,
  RotateCw,
  Square,
  SquareTerminal,
  Wrench,
} from "lucide";
import type { MessageKey } from "../../../core/i18n/notice.ts";
import { oneLine } from "../../../core/lib/clip.ts";
import { resultTone } from "../../../core/protocol/tone.ts";
import { restoreDefused } from "../../../core/protocol/write.ts";
import type { BlockRecord } from "../../messages/run.ts";
import { button, type Child, h, icon, Region } from "../../widgets/element.ts";
import { t } from "../../widgets/strings.ts";
import baseCss from "./base.css?inline";
import { CallList, needsUser } from "./calls.ts";
import cardCss from "./card.css?inline";
import type { CardContext, CardKind } from "./card-context.ts";
import { codeBox, mediaBox, textBox } from "./code.ts";
import { copyButton } from "./copy.ts";
import { PAUSE_REASONS } from "./reasons.ts";
import { addStyles } from "./shadow.ts";
import sharedCss from "./shared.css?inline";

const RECENT_CALLS = 5;

type CardState = BlockRecord["status"] | "writing" | "idle" | "incomplete" | "approval";

const KINDS: Record<CardKind, [IconNode, MessageKey]> = {
  codeMode: [SquareTerminal, "pageCardCode"],
  toolCall: [Wrench, "pageCardToolCall"],
  toolResult: [CornerDownLeft, "pageCardResult"],
};

const STATES: Record<CardState, MessageKey> = {
  writing: "pageStateWriting",
  idle: "pageStateIdle",
  incomplete: "pageStateIncomplete",
  queued: "pageStateQueued",
  approval: "pageStateApproval",
  running: "pageStateRunning",
  done: "pageStateDone",
  failed: "pageStateFailed",
  stopped: "pageStateStopped",
  skipped: "pageStateSkipped",
};

/** A card as the page's text gives it. */
export interface CardSource {
  readonly kind: CardKind;
  readonly content: string;
  readonly complete: boolean;
}

export interface CardButtons {
  run(code: string): void;
  stop(): void;
  toggled(): void;
}

/** All that a card draws. */
export class CardView {
  readonly #host: Element;
  readonly #card: CardSource;
  #open = false;
  #confirming = false;
  readonly #actions: CardButtons;
  readonly #toggle: HTMLButtonElement;
  readonly #title = new Region("title");
  readonly #buttons = new Region("actions");
  readonly #reason = new Region("reason");
  readonly #calls = new CallList();
  readonly #media = new Region("media");
  readonly #details = new Region("details");

  constructor(card: CardSource, root: ShadowRoot, actions: CardButtons) {
    addStyles(root, baseCss + sharedCss + cardCss);
    this.#host = root.host;
    this.#card = card;
    this.#actions = actions;
    this.#toggle = button("expand", this.#title.element, () => this.#setOpen(!this.#open, false), "toggle");
    const header = h("div", { class: "header" }, this.#toggle, this.#buttons.element);
    const regions = [this.#reason, this.#calls, this.#media, this.#details].map(({ element }) => element);
    root.append(h("div", { class: "card" }, header, ...regions));
  }

  render(context: CardContext): void {
    const { run, pause, canRun } = context;
    const block = run?.client.record.blocks[run.block];
    const calls = run?.client.record.calls.filter((call) => call.block === run.block) ?? [];
    const state = calls.some(needsUser) ? "approval" : (block?.status ?? this.#ownState(context));
    const code = block?.code ?? this.#card.content;
    const language = t("pageCardCode");
    if (this.#host.getAttribute("data-state") !== state) this.#host.setAttribute("data-state", state);
    this.#toggle.ariaExpanded = String(this.#open);

    const preview = this.#preview(code);
    this.#title.show([state, preview, language], () => [
      icon(ChevronRight, "chevron"),
      icon(KINDS[this.#card.kind][0]),
      h("strong", {}, t(KINDS[this.#card.kind][1])),
      this.#card.kind !== "toolCall" && h("span", { class: "badge", "data-state": state }, t(STATES[state])),
      h("span", { class: "preview" }, preview),
    ]);
    this.#buttons.show([state, canRun, this.#confirming, block?.code, language], () =>
      this.#headerButtons(state, canRun, block),
    );

    const error = block?.status === "failed" && !this.#open ? block.text.slice(0, 300) : "";
    const stoppedBy = pause ?? (state === "incomplete" ? "incomplete" : null);
    const reason = !run && stoppedBy && this.#card.kind === "codeMode" ? t(PAUSE_REASONS[stoppedBy]) : error;
    this.#reason.show([reason], () => [reason]);

    const firstShown = this.#open ? 0 : calls.length - RECENT_CALLS;
    const question = calls.find(needsUser);
    const shown = calls.filter(
      (call, index) => call === question || (index >= firstShown && !needsUser(call)),
    );
    this.#calls.show(run?.client ?? null, shown);
    this.#media.show([block?.media], () => block?.media.map(mediaBox) ?? []);
    this.#details.show(
      [this.#open && code, this.#open && block?.text, this.#confirming && canRun, language],
      () => (this.#open ? this.#detailsOf(code, block, canRun) : []),
    );
  }

  #ownState({ writing, pause }: CardContext): CardState {
    if (this.#card.kind === "toolResult")
      return resultTone(this.#card.content) === "error" ? "failed" : "done";
    if (writing) return "writing";
    if (!this.#card.complete) return "incomplete";
    return pause ? "stopped" : "idle";
  }

  #preview(code: string): string {
    const start = code.slice(0, 400).replace(/^Code Mode result: \w+/, "");
    // A leading comment says in words what the code is for.
    return oneLine(/^\/\/(.+)/.exec(start)?.[1] ?? start).slice(0, 120);
  }

  #headerButtons(state: CardState, canRun: boolean, block: BlockRecord | undefined): Child[] {
    if (state === "running" || state === "approval") {
      return [button("stop", [icon(Square), t("pageStop")], this.#actions.stop, "quiet")];
    }
    if (
      this.#card.kind !== "codeMode" ||
      !canRun ||
      this.#confirming ||
      state === "writing" ||
      state === "incomplete"
    )
      return [];
    if (!block) return [button("run", [icon(Play), t("pageRun")], () => this.#setOpen(true, true), "quiet")];
    return [button("run", [icon(RotateCw), t("pageRunAgain")], () => this.#actions.run(block.code), "quiet")];
  }

  #detailsOf(code: string, block: BlockRecord | undefined, canRun: boolean): Child[] {
    const section = (title: MessageKey, text: string, box: HTMLElement): HTMLElement =>
      h(
        "section",
        {},
        h(
          "div",
          { class: "caption" },
          h("span", {}, t(title)),
          copyButton(() => text),
        ),
        box,
      );
    if (this.#card.kind === "toolResult")
      return [section("pageResult", restoreDefused(code), textBox(restoreDefused(code)))];

    const confirm = (): void => {
      this.#setOpen(true, false);
      this.#actions.run(code);
    };
    return [
      section("pageCode", code, codeBox(code)),
      block?.text && section("pageResult", block.text, textBox(block.text)),
      this.#confirming &&
        canRun &&
        h(
          "div",
          { class: "question" },
          h("p", {}, t("pageRunConfirm")),
          h(
            "div",
            { class: "actions" },
            button("run-confirm", t("pageRunThis"), confirm, "primary"),
            button("run-cancel", t("pageCancel"), () => this.#setOpen(false, false)),
          ),
        ),
    ];
  }

  #setOpen(open: boolean, confirming: boolean): void {
    this.#open = open;
    this.#confirming = confirming;
    this.#actions.toggled();
  }
}
