import type { DomPlan, SendPlan } from "../../../core/adapter/contract.ts";
import type { Inspector } from "../../../core/adapter/snapshot/inspector.ts";
import { notice, noticeOf } from "../../../core/i18n/notice.ts";
import { type LivePage, matches } from "../page.ts";
import type { SelfCheck } from "../self-check.ts";
import { delay } from "../timing.ts";
import { isField } from "./editors.ts";
import { click, isEnabled, looksLikeStop, pressKey } from "./press.ts";

const COMPOSER_WAIT_MS = 3000;
const LATE_BUTTON_MS = 1000;
const BUSY_WAIT_MS = 120_000;

export interface Located {
  plan: DomPlan;
  lateButton: SendPlan | null;
}

function editable(element: HTMLElement): HTMLElement | null {
  if (isField(element) || element.isContentEditable) return element;
  return (
    element.querySelector('textarea, [contenteditable="true"]') ??
    element.querySelector('input[type="text"], input:not([type])')
  );
}

/** The site's composer and its way to send, as the adapter's plan describes them. */
export class Composer {
  /** The latest plan. A key press cannot wait for the sandbox, so it is judged by this one. */
  known: Located | null = null;
  searching: Promise<unknown> | null = null;
  readonly #page: LivePage;
  readonly #inspector: Inspector;
  readonly #check: SelfCheck;
  readonly #busySelectors: string[];

  constructor(page: LivePage, inspector: Inspector, check: SelfCheck, busySelectors: string[]) {
    this.#page = page;
    this.#inspector = inspector;
    this.#check = check;
    this.#busySelectors = busySelectors;
  }

  /** Looks for the composer ahead of a send, unless it is known or already being looked for. */
  prepare(): Promise<unknown> {
    if (this.element()) return Promise.resolve();
    this.searching ??= this.#locate("…")
      .catch(() => null)
      .finally(() => {
        this.searching = null;
      });
    return this.searching;
  }

  /** Asks the adapter once. Finding nothing is no fault: the page may not be a chat, or not drawn yet. */
  async #locate(text: string): Promise<Located | null> {
    let { plan, lateButton } = await this.#inspector.plan(text);
    if (!plan && this.#page.discoverRoots()) ({ plan, lateButton } = await this.#inspector.plan(text));
    if (!plan) return null;
    this.known = { plan, lateButton };
    this.#check.pass("composer");
    return this.known;
  }

  /** For when the composer is needed: allows for a page that is redrawing it, and reports its absence. */
  async require(text: string, signal: AbortSignal): Promise<Located | null> {
    try {
      let located = await this.#locate(text);
      if (located && this.element()) return located;
      await this.#page.waitFor(() => this.element(), COMPOSER_WAIT_MS, signal);
      located = await this.#locate(text);
      if (located && this.element()) return located;
      if (!signal.aborted) this.#check.fail("composer", notice("pageCheckComposer"));
    } catch (error) {
      this.#check.fail("composer", noticeOf(error));
    }
    return null;
  }

  element(): HTMLElement | null {
    const found = this.#page.lastVisible(this.known?.plan.input.selectors ?? []);
    return found && editable(found);
  }

  /** The composer, if the event happened in it. */
  elementOf(event: Event): HTMLElement | null {
    const found = this.#onPath(event, this.known?.plan.input.selectors ?? []);
    return found && editable(found);
  }

  sendButtonOf(event: Event): HTMLElement | null {
    const selectors = [
      ...(this.known?.plan.send.selectors ?? []),
      ...(this.known?.lateButton?.selectors ?? []),
    ];
    const button = this.#onPath(event, selectors);
    return button && isEnabled(button) && !this.isBusy() ? button : null;
  }

  /** A press of the button by which the user ends an answer. */
  isStopPress(event: Event): boolean {
    const control = this.#onPath(event, ["button, [role=button]"]);
    // A sign that the site is busy may also be the whole message, with buttons of its own.
    const sign = this.#onPath(event, this.#busySelectors);
    const isSign =
      sign !== null && (sign.textContent ?? "").length < 20 && sign.querySelectorAll("button").length < 2;
    return (isSign || (control !== null && looksLikeStop(control))) && this.isBusy();
  }

  /** False if the site is still answering after a long wait. */
  async untilIdle(signal: AbortSignal): Promise<boolean> {
    return (await this.#page.waitFor(() => !this.isBusy(), BUSY_WAIT_MS, signal)) !== null;
  }

  /** Waits until the text can be sent, and gives the press that sends it. Null if there is no way. */
  async readyToSend({ plan, lateButton }: Located, signal: AbortSignal): Promise<(() => void) | null> {
    await delay(plan.send.beforeSendDelayMs, signal);
    const late =
      lateButton && (await this.#button(lateButton, Math.min(lateButton.maxWaitMs, LATE_BUTTON_MS), signal));
    const button =
      late ??
      (plan.send.mode === "click" ? await this.#button(plan.send, plan.send.maxWaitMs, signal) : null);
    if (button) return () => click(button);
    const target = this.#page.lastVisible(plan.send.targetSelectors) ?? this.element();
    return plan.send.mode === "enter" && target ? () => pressKey(target, plan.send) : null;
  }

  #button(
    { selectors, waitForEnabled }: SendPlan,
    waitMs: number,
    signal: AbortSignal,
  ): Promise<HTMLElement | null> {
    const usable = (): HTMLElement | null => {
      const button = this.#page.lastVisible(selectors);
      return button && (!waitForEnabled || isEnabled(button)) && !this.isBusy() ? button : null;
    };
    return this.#page.waitFor(usable, waitMs, signal);
  }

  isBusy(): boolean {
    if (this.#busySelectors.length > 0) return this.#page.lastVisible(this.#busySelectors) !== null;
    const button = this.#page.lastVisible(this.known?.plan.send.selectors ?? []);
    return button !== null && looksLikeStop(button);
  }

  #onPath(event: Event, selectors: string[]): HTMLElement | null {
    const found = event
      .composedPath()
      .find((target) => target instanceof Element && matches(target, selectors));
    return (found as HTMLElement | undefined) ?? null;
  }
}
