import { addressOf } from "../../core/attribution/address.ts";
import { type Attribution, initialAttribution, observe } from "../../core/attribution/attribution.ts";
import type { Action, Fact } from "../../core/attribution/facts.ts";
import { NOTHING_SHOWN, type Shown } from "../../core/attribution/marks.ts";
import { needsPage, type Screen } from "../../core/attribution/screen.ts";
import { newId } from "./ids.ts";

/** How often a changing page is read, while that could change anything. */
const LOOK_MS = 250;

/** Feeds the page's attribution with facts. It decides nothing itself. */
export class Observer {
  state: Attribution;
  /** Set by the adapter's session, which knows the selectors. */
  readPage = (): Shown => NOTHING_SHOWN;
  readonly #idPattern: () => string | undefined;
  readonly #listeners = new Set<(before: Screen, fact: Fact) => void>();
  #url = location.href;
  #lookTimer: ReturnType<typeof setTimeout> | undefined;
  #doubtTimer: ReturnType<typeof setTimeout> | undefined;
  #inClick = false;

  constructor(idPattern: () => string | undefined) {
    this.#idPattern = idPattern;
    this.state = initialAttribution(newId(), addressOf(this.#url, idPattern()));
  }

  listen(listener: (before: Screen, fact: Fact) => void, signal?: AbortSignal): void {
    this.#listeners.add(listener);
    signal?.addEventListener("abort", () => this.#listeners.delete(listener));
  }

  note(fact: Fact): void {
    const before = this.state.screen;
    this.state = observe(this.state, fact, performance.now());
    if (fact.type === "pressed") this.#inClick = false;
    const until = this.state.screen.doubt?.until;
    if (until && until !== before.doubt?.until) {
      clearTimeout(this.#doubtTimer);
      this.#doubtTimer = setTimeout(() => this.look(), until - performance.now() + 20);
    }
    for (const listener of this.#listeners) listener(before, fact);
  }

  /** The page is read first, since the site is about to change it. `href` is that of a link. */
  acted(action: Action, href?: string): void {
    this.look(this.state.screen.attended);
    this.note({ type: "acted", action, target: href && addressOf(href, this.#idPattern()).key });
  }

  /** A change of address before `over` is the click's own doing. */
  duringClick(over: Promise<void>): void {
    this.#inClick = true;
    void over.then(() => {
      this.#followAddress();
      this.#inClick = false;
    });
  }

  /** Brings the address and the messages up to date, ahead of any decision. */
  look(evenIfUnneeded = false): void {
    clearTimeout(this.#lookTimer);
    this.#lookTimer = undefined;
    this.#followAddress();
    if (evenIfUnneeded || needsPage(this.state.screen)) this.note({ type: "shown", shown: this.readPage() });
  }

  /** A content script gets no event for `pushState` in every browser, so each change of the page is a cue. */
  pageChanged(): void {
    this.#followAddress();
    if (needsPage(this.state.screen)) this.#lookTimer ??= setTimeout(() => this.look(), LOOK_MS);
  }

  #followAddress(): void {
    if (location.href === this.#url) return;
    this.#url = location.href;
    const address = addressOf(this.#url, this.#idPattern());
    if (this.#inClick) this.note({ type: "acted", action: "leave", target: address.key });
    this.note({ type: "address", address });
  }
}
