import { isOurs } from "./page.ts";

const JUST_NOW_MS = 1500;
const CONTROL = "a, button, [role=button], [role=link], [role=menuitem], [role=option], [role=tab]";

/** The clicks that we make ourselves. */
export const ownClicks = new WeakSet<Event>();

function isRecent(at: number, after: number): boolean {
  return at > after && performance.now() - at < JUST_NOW_MS;
}

/** When the user last pressed something of the site's: how a Stop or a change of chat is told from the site's own. */
export class Interactions {
  #actedAt = Number.NEGATIVE_INFINITY;
  #leftAt = Number.NEGATIVE_INFINITY;

  constructor() {
    window.addEventListener("click", (event) => this.#onClick(event), true);
    window.addEventListener("keydown", (event) => this.#onKey(event), true);
    // Setting `location.hash` fires this too, but with no state.
    window.addEventListener("popstate", ({ state }) => state !== null && this.#note(true), true);
  }

  /** True if the user acted a moment ago, and later than `time`. */
  justActedAfter(time: number): boolean {
    return isRecent(this.#actedAt, time);
  }

  /** The same, for following a link or going back. */
  justLeftAfter(time: number): boolean {
    return isRecent(this.#leftAt, time);
  }

  #onClick(event: Event): void {
    const path = event.composedPath().filter((target) => target instanceof Element);
    const [target] = path;
    if (!target || ownClicks.has(event) || path.some(isOurs)) return;
    // A click into the composer or on text does nothing to the chat.
    const isControl =
      path.some((element) => element.matches(CONTROL)) || getComputedStyle(target).cursor === "pointer";
    if (isControl) this.#note(path.some((element) => element.matches("a[href]")));
  }

  #onKey({ key, ctrlKey, metaKey }: KeyboardEvent): void {
    const isShortcut = (ctrlKey || metaKey) && !/^(?:[acvxz]|Control|Meta|Enter)$/.test(key);
    if (key === "Escape" || isShortcut) this.#note(false);
  }

  #note(leaves: boolean): void {
    this.#actedAt = performance.now();
    if (leaves) this.#leftAt = this.#actedAt;
  }
}
