import { type Browser, browser } from "wxt/browser";
import { WAITING_PORT } from "../messages/waiting.ts";
import { isOrphaned } from "./background.ts";

/** A quick answer finds the background awake anyway. */
const LONG_ANSWER_MS = 5000;

/** Real answers outlast the background's sleep, and waking it and its sandboxes would add a second to each step. */
export class KeepReady {
  #timer: ReturnType<typeof setTimeout> | undefined;
  #port: Browser.runtime.Port | undefined;

  follow(waiting: boolean): void {
    if (waiting) {
      this.#timer ??= setTimeout(() => this.#connect(), LONG_ANSWER_MS);
      return;
    }
    clearTimeout(this.#timer);
    this.#port?.disconnect();
    this.#timer = undefined;
    this.#port = undefined;
  }

  #connect(): void {
    if (!isOrphaned()) this.#port = browser.runtime.connect({ name: WAITING_PORT });
  }
}
