import {
  ChevronRight,
  CornerDownLeft,
  type IconNode,
  Play,
  RotateCw,
  Square,
  SquareTerminal,
  TriangleAlert,
  Wrench,
} from "lucide";
import { visibleLine } from "../../../core/approval/visible.ts";
import type { MessageKey } from "../../../core/i18n/notice.ts";
import { clip, oneLine } from "../../../core/lib/clip.ts";
import { splitBlock } from "../../../core/protocol/sections.ts";
import { restoreDefused } from "../../../core/protocol/write.ts";
import { type BlockRecord, type CallRecord, needsUser } from "../../messages/run.ts";
import { deliberateButton, watchFocusIn } from "../../widgets/deliberate.ts";
import { button, type Child, h, icon, Region } from "../../widgets/element.ts";
import { say, t } from "../../widgets/strings.ts";
import baseCss from "./base.css?inline";
import { blockSections, section } from "./block-details.ts";
import { CallList } from "./calls.ts";
import cardCss from "./card.css?inline";
import type { CardContext, CardKind, CardSource } from "./card-context.ts";
import { type CardState, STATE_NAMES, stateOfBlock, stateOfText } from "./card-state.ts";
import { mediaBox } from "./media.ts";
import { PAUSE_REASONS } from "./reasons.ts";
import { addStyles } from "./shadow.ts";
import { CALL_STYLES } from "./styles.ts";
import { UndoBar } from "./undo-bar.ts";

const RECENT_CALLS = 5;
const TITLE_SOURCE_CHARACTERS = 400;
const CARD_STYLES = baseCss + CALL_STYLES + cardCss;

const KINDS: Record<CardKind, [IconNode, MessageKey]> = {
  codeMode: [SquareTerminal, "pageCardCode"],
  toolCall: [Wrench, "pageCardToolCall"],
  toolResult: [CornerDownLeft, "pageCardResult"],
  invented: [TriangleAlert, "pageCardResult"],
};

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
  readonly #undo: UndoBar;
  readonly #media = new Region("media review");
  readonly #details = new Region("details");

  constructor(card: CardSource, root: ShadowRoot, actions: CardButtons) {
    addStyles(root, CARD_STYLES);
    watchFocusIn(root);
    this.#host = root.host;
    this.#card = card;
    this.#actions = actions;
    this.#undo = new UndoBar(actions.toggled);
    this.#toggle = button("expand", this.#title.element, () => this.#setOpen(!this.#open, false), "toggle");
    const header = h("div", { class: "header" }, this.#toggle, this.#buttons.element);
    const regions = [this.#reason, this.#calls, this.#undo, this.#media, this.#details];
    root.append(h("div", { class: "card" }, header, ...regions.map(({ element }) => element)));
  }

  render(context: CardContext): void {
    const { run, canRun } = context;
    const block = run?.client.record.blocks[run.block];
    const calls = run?.client.record.calls.filter((call) => call.block === run.block) ?? [];
    const state = block ? stateOfBlock(block, calls) : stateOfText(this.#card, context);
    const code = block?.code ?? this.#card.content;
    const language = t("pageCardCode");
    if (this.#host.getAttribute("data-state") !== state) this.#host.setAttribute("data-state", state);
    this.#toggle.ariaExpanded = String(this.#open);

    const start = code.slice(0, TITLE_SOURCE_CHARACTERS);
    this.#title.show([state, start, language], () => this.#titleOf(state, start));
    this.#buttons.show([state, canRun, this.#confirming, block?.code, language], () =>
      this.#headerButtons(state, canRun, block),
    );
    const reason = this.#reasonFor(state, block, context);
    this.#reason.show([reason], () => [reason]);
    this.#showCalls(context, calls, block?.status !== "running");
    this.#media.show([block?.media, language], () => block?.media.map(mediaBox) ?? []);
    this.#details.show(
      [this.#open && code, this.#open && block?.text, this.#confirming && canRun, language],
      () => (this.#open ? this.#detailsOf(code, block, canRun) : []),
    );
  }

  #titleOf(state: CardState, start: string): Child[] {
    const { kind } = this.#card;
    const title = kind === "codeMode" ? splitBlock(start).title : "";
    const words = clip(visibleLine(oneLine(title || start.replace(/^Code Mode result: \w+/, ""))), 120);
    return [
      icon(ChevronRight, "chevron"),
      icon(KINDS[kind][0]),
      h("strong", { "data-testid": "title" }, title ? words : t(KINDS[kind][1])),
      kind !== "toolCall" && h("span", { class: "badge", "data-state": state }, t(STATE_NAMES[state])),
      !title && h("span", { class: "preview" }, words),
    ];
  }

  #reasonFor(state: CardState, block: BlockRecord | undefined, { pause, skipped }: CardContext): string {
    if (state === "invented") return t("pageInventedHelp");
    const note = block ? block.note : skipped;
    if (note) return say(note);
    if (state === "skipped") return t("pageSkippedHelp");
    if (block) return state === "failed" && !this.#open ? clip(block.text, 300) : "";
    const stoppedBy = pause ?? (state === "incomplete" ? "incomplete" : null);
    return stoppedBy && this.#card.kind === "codeMode" ? t(PAUSE_REASONS[stoppedBy]) : "";
  }

  #showCalls({ run }: CardContext, calls: CallRecord[], ended: boolean): void {
    const recent = new Set(calls.filter((call) => !needsUser(call)).slice(-RECENT_CALLS));
    const shown = this.#open ? calls : calls.filter((call) => recent.has(call) || needsUser(call));
    // With one change, the bar's button is that call's too.
    const undoesSingly = ended && calls.filter(({ change }) => change).length > 1;
    this.#calls.show(run?.client ?? null, shown, {
      changed: this.#actions.toggled,
      undo: undoesSingly ? (chosen) => void this.#undo.undo(chosen) : undefined,
      earlier: { count: calls.length - shown.length, show: () => this.#setOpen(true, false) },
    });
    this.#undo.show(ended ? calls : []);
  }

  #headerButtons(state: CardState, canRun: boolean, block: BlockRecord | undefined): Child[] {
    if (state === "running" || state === "approval") {
      return [button("stop", [icon(Square), t("pageStop")], this.#actions.stop, "quiet")];
    }
    const isWhole = state !== "writing" && state !== "incomplete";
    if (this.#card.kind !== "codeMode" || !canRun || this.#confirming || !isWhole) return [];
    if (!block) return [button("run", [icon(Play), t("pageRun")], () => this.#setOpen(true, true), "quiet")];
    const label = state === "skipped" ? [icon(Play), t("pageRun")] : [icon(RotateCw), t("pageRunAgain")];
    return [deliberateButton("run", label, () => this.#actions.run(block.code), "quiet")];
  }

  #detailsOf(code: string, block: BlockRecord | undefined, canRun: boolean): Child[] {
    const { kind } = this.#card;
    if (kind === "toolResult" || kind === "invented") return [section(t("pageResult"), restoreDefused(code))];

    const confirm = (): void => {
      this.#setOpen(true, false);
      this.#actions.run(code);
    };
    const buttons = (): Child[] => [
      deliberateButton("run-confirm", t("pageRunThis"), confirm, "primary"),
      button("run-cancel", t("pageCancel"), () => this.#setOpen(false, false)),
    ];
    return [
      ...blockSections(code),
      block?.text && section(t("pageResult"), block.text),
      this.#confirming &&
        canRun &&
        h(
          "div",
          { class: "question" },
          h("p", {}, t("pageRunConfirm")),
          h("div", { class: "actions" }, ...buttons()),
        ),
    ];
  }

  #setOpen(open: boolean, confirming: boolean): void {
    this.#open = open;
    this.#confirming = confirming;
    this.#actions.toggled();
  }
}
