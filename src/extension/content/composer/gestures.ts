import type { Press } from "../../../core/attribution/facts.ts";
import { openPress, type PlacedPress } from "../../../core/attribution/requests.ts";
import { notice } from "../../../core/i18n/notice.ts";
import { findMarkers } from "../../../core/protocol/markers.ts";
import { prependInjection } from "../../../core/protocol/write.ts";
import type { Additions } from "../additions.ts";
import type { Observer } from "../observer.ts";
import { isOurs } from "../page.ts";
import type { SelfCheck } from "../self-check.ts";
import { delay } from "../timing.ts";
import type { Composer } from "./composer.ts";
import { holdsText, isField, readText, writeField, writeText } from "./editors.ts";
import { click, isSendKey } from "./press.ts";

const UNSENT_MS = 2000;
const UNSEEN_MS = 6000;

/** Notices each press of Send, and puts the instructions into the composer where requests cannot be rewritten. */
export class Gestures {
  /** The result that was last put into the composer. */
  filledResultId: string | null = null;
  /** Whether the composer holds a file, which is a message even without a text. */
  holdsFile = (): boolean => false;
  #typedIn: HTMLElement | null = null;
  #pressing = false;
  #replaying = false;
  readonly #observer: Observer;
  readonly #composer: Composer;
  readonly #additions: Additions;
  readonly #check: SelfCheck;
  readonly #signal: AbortSignal;

  constructor(
    observer: Observer,
    composer: Composer,
    additions: Additions,
    check: SelfCheck,
    isActive: () => boolean,
    signal: AbortSignal,
  ) {
    this.#observer = observer;
    this.#composer = composer;
    this.#additions = additions;
    this.#check = check;
    this.#signal = signal;
    const options = { capture: true, signal };
    window.addEventListener("keydown", (event) => isActive() && this.#onEvent(event), options);
    window.addEventListener("click", (event) => isActive() && this.#onEvent(event), options);
    const noteTyping = (event: Event): void => {
      const [target] = event.composedPath();
      if (target instanceof HTMLElement) this.#typedIn = target;
    };
    window.addEventListener("input", noteTyping, options);
  }

  /** The press that no request has claimed yet. */
  open(): PlacedPress | null {
    return openPress(this.#observer.state.traffic, performance.now());
  }

  /** Notes a press, and makes it with `perform` unless the user just has. Gives its number. */
  press(press: Press, perform?: () => void): number {
    this.#observer.look(press.byUser);
    this.#observer.note({ type: "pressed", press });
    const number = this.open()?.number ?? 0;
    this.#pressing = true;
    try {
      perform?.();
    } finally {
      this.#pressing = false;
    }
    return number;
  }

  /** A press in the moment before the adapter has first said where the composer is. */
  #onEarlyPress(event: KeyboardEvent | MouseEvent, target: HTMLElement, searching: Promise<unknown>): void {
    const element = this.#typedIn;
    const text = element ? readText(element) : "";
    const { composerOnly } = this.#additions;
    if (text.trim() === "" && !(composerOnly && this.holdsFile())) return;
    if (element && !composerOnly) {
      const resultId = this.#additions.resultIn(text);
      void this.#follow(element, text, this.press({ text, byUser: true, added: null, resultId }));
      return;
    }
    swallow(event);
    const again =
      event instanceof KeyboardEvent
        ? new KeyboardEvent(event.type, event)
        : new MouseEvent(event.type, event);
    void searching.then(() => target.dispatchEvent(again));
  }

  #onEvent(event: KeyboardEvent | MouseEvent): void {
    const { known, searching } = this.#composer;
    const [target] = event.composedPath();
    if (event.composedPath().some(isOurs)) return;
    const isKey = event instanceof KeyboardEvent;
    if (known && isKey) this.#onKey(event);
    else if (known) this.#onClick(event);
    else if (searching && target instanceof HTMLElement) {
      const sends = isKey
        ? event.key === "Enter" && !event.shiftKey && !event.isComposing
        : target.closest("button");
      if (sends) this.#onEarlyPress(event, target, searching);
    }
  }

  #onKey(event: KeyboardEvent): void {
    const plan = this.#composer.known?.plan.send;
    const element = plan && isSendKey(event, plan) && this.#composer.elementOf(event);
    if (element) this.#onSend(event, element, null);
  }

  #onClick(event: Event): void {
    if (!event.composedPath().some(isOurs) && this.#composer.isStopPress(event)) this.#observer.acted("stop");
    const button = this.#composer.sendButtonOf(event);
    const element = button && this.#composer.element();
    if (element) this.#onSend(event, element, button);
  }

  #onSend(event: Event, element: HTMLElement, button: HTMLElement | null): void {
    const plan = this.#composer.known?.plan;
    if (this.#pressing || !plan) return;
    if (this.#replaying) {
      swallow(event);
      return;
    }
    const text = readText(element);
    // A site may answer Enter by clicking its own button.
    const open = this.open();
    const repeated = open !== null && !event.isTrusted && performance.now() - open.at < 100;
    if (repeated || (text.trim() === "" && !this.holdsFile())) return;

    this.#observer.look();
    const kinds = findMarkers(text).map(({ kind }) => kind);
    // The user may have changed a result that was filled in for review.
    const resultId =
      this.#additions.resultIn(text) ?? (kinds.includes("toolResult") ? this.filledResultId : null);
    const earlier = kinds.includes("injection") ? (open?.added ?? null) : null;
    const inPlace = element !== this.#composer.element();
    const due = this.#additions.viaComposer && !earlier && !(inPlace && kinds.includes("injection"));
    const added = due ? this.#additions.next(resultId !== null, inPlace) : null;
    const gesture = { text, byUser: true, inPlace, added: added ?? earlier, resultId };
    const full = added ? prependInjection(added.text, text, added.mode) : text;

    // An early Enter is made again by us, and some sites ignore a key that is not the user's.
    const madeUpKey = !button && !event.isTrusted;
    if (added && (!isField(element) || plan.send.replayClickAfterManualInjection || madeUpKey)) {
      swallow(event);
      void this.#replay(element, button, full, gesture);
    } else {
      const fits = added && isField(element) && (element.maxLength < 0 || full.length <= element.maxLength);
      if (fits) writeField(element, full, plan.input.dispatchEvents);
      void this.#follow(element, full, this.press(fits || !added ? gesture : { ...gesture, added: null }));
    }
  }

  /** A rich editor needs time to take text, so the press is put off and made again. */
  async #replay(
    element: HTMLElement,
    button: HTMLElement | null,
    full: string,
    gesture: Press,
  ): Promise<void> {
    const located = this.#composer.known;
    if (!located) return;
    const { input, send } = located.plan;
    this.#replaying = true;
    try {
      const written = await writeText(element, full, input.dispatchEvents);
      if (!written) await writeText(element, gesture.text, input.dispatchEvents);
      await delay(send.replayClickDelayMs, this.#signal);
      const press = button?.isConnected
        ? () => click(button)
        : await this.#composer.readyToSend(located, this.#signal);
      const pressed = this.press(written ? gesture : { ...gesture, added: null }, press ?? undefined);
      void this.#follow(element, full, pressed);
    } finally {
      this.#replaying = false;
    }
  }

  /** Takes our text out again if nothing was sent, and notices a message that left unseen. */
  async #follow(element: HTMLElement, full: string, number: number): Promise<void> {
    const unclaimed = (): boolean => this.open()?.number === number && !this.#signal.aborted;
    await delay(UNSENT_MS, this.#signal);
    const gesture = this.open();
    if (!gesture || !unclaimed()) return;
    if (gesture.added && holdsText(element, full)) await writeText(element, gesture.text, []);
    await delay(UNSEEN_MS - UNSENT_MS, this.#signal);
    const left = !element.isConnected || readText(element).trim() === "";
    if (unclaimed() && left) this.#check.fail("request", notice("pageCheckRequest"));
  }
}

function swallow(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}
