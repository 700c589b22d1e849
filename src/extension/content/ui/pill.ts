import { Blocks } from "lucide";
import type { PillPosition } from "../../messages/tab.ts";
import { button, h, icon, Region } from "../../widgets/element.ts";
import { say, t } from "../../widgets/strings.ts";
import { tell } from "../background.ts";
import baseCss from "./base.css?inline";
import { makeMovable } from "./drag.ts";
import { pageIsDark } from "./page-theme.ts";
import { type Phase, phaseOf } from "./phase.ts";
import pillCss from "./pill.css?inline";
import type { PillFrame, PillParts } from "./pill-parts.ts";
import type { PillSheet } from "./pill-sheet.ts";
import { uiScript } from "./script.ts";
import { addStyles, shadowHost } from "./shadow.ts";

/** The small status control in a corner of the page, as it is at rest. */
export class Pill {
  #position: PillPosition = { right: 16, bottom: 120 };
  readonly #parts: PillParts;
  readonly #host: HTMLElement;
  readonly #frame: PillFrame;
  readonly #dock: HTMLElement;
  readonly #handle: HTMLButtonElement;
  readonly #label = new Region("label", { role: "status" });
  #sheet: PillSheet | undefined;
  #menuOpen = false;

  constructor(parts: PillParts) {
    this.#parts = parts;
    const { host, root } = shadowHost("chat-plus-pill");
    addStyles(root, baseCss + pillCss);
    this.#host = host;
    this.#handle = button("pill", this.#label.element, () => this.#setMenu(!this.#menuOpen), "handle");
    const [bar, sheet] = [h("div", { class: "pill" }, this.#handle), h("div", { class: "sheet" })];
    this.#dock = h("div", { class: "dock" }, bar, sheet);
    this.#frame = { root, dock: this.#dock, bar, sheet, closeMenu: () => this.#setMenu(false) };
    root.append(this.#dock);
    for (const name of ["pointerenter", "focus"]) this.#handle.addEventListener(name, uiScript.prefetch);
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
    const { view, loop, problem } = this.#parts;
    const { active, meta, toolCount, theme } = view();
    const cause = problem();
    const phase = phaseOf(loop.state, active);
    if (!meta && !this.#parts.check.lesson && !cause && phase === "off") {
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

    const sheet = this.#sheetIfNeeded(phase);
    if (sheet && phase !== "off" && phase !== "idle") sheet.showStatus(this.#label, phase);
    else {
      const text = active
        ? t(toolCount === 1 ? "pagePillTool" : "pagePillTools", toolCount)
        : t("pagePillOff");
      this.#label.show([text], () => [icon(Blocks, phase), h("span", {}, text)]);
    }
    sheet?.render(phase, this.#menuOpen);
  }

  #sheetIfNeeded(phase: Phase): PillSheet | undefined {
    const { loop, check, problem, changed } = this.#parts;
    if (uiScript.loaded) {
      this.#sheet ??= new uiScript.loaded.PillSheet(this.#parts, this.#frame);
      return this.#sheet;
    }
    const cause = problem();
    const hasNotes =
      cause || loop.warning || loop.state.pause || loop.state.results.length > 0 || check.hasNote();
    if (!hasNotes && !this.#menuOpen && (phase === "off" || phase === "idle")) return undefined;
    // After an update of the extension nothing can be fetched, and the user must still learn to reload.
    uiScript.load().then(changed, () => {
      if (cause) this.#frame.sheet.replaceChildren(h("p", { "data-testid": "problem" }, say(cause)));
    });
    return undefined;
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
