// For a site whose traffic cannot be read. It plays the monitor: a message that leaves the composer is reported
// as a request, and the one new bubble that follows it as the response. Nothing else on the page is ever read.
import type { BubblesResult } from "../../../core/adapter/contract.ts";
import type { Closing } from "../../../core/adapter/monitored.ts";
import { PAGE_TURN_URL } from "../../../core/adapter/page-turn.ts";
import type { Inspector } from "../../../core/adapter/snapshot/inspector.ts";
import { tellRuntime } from "../../messages/monitor-line.ts";
import type { Composer } from "../composer/composer.ts";
import { readText } from "../composer/editors.ts";
import { looksLikeStop } from "../composer/press.ts";
import { newId } from "../ids.ts";
import { PageTurn } from "../learn/page-turn.ts";
import { isOurs, type LivePage } from "../page.ts";
import { delay } from "../timing.ts";

const LEAVING_MS = 10_000;
const LOOK_MS = 200;
const TARGET = { source: "fetch", url: PAGE_TURN_URL, method: "POST", headers: {} } as const;

export interface PageAnswerParts {
  page: LivePage;
  composer: Composer;
  inspector: Inspector;
  isActive(): boolean;
  signal: AbortSignal;
}

export class PageAnswers {
  /** It knows the bubbles, and so can follow a message. */
  readonly ready: Promise<void>;
  readonly #parts: PageAnswerParts;
  #selectors: BubblesResult | null = null;
  #leaving = new AbortController();
  #open: { id: string; turn: PageTurn } | null = null;

  constructor(parts: PageAnswerParts) {
    this.#parts = parts;
    const options = { capture: true, signal: parts.signal };
    window.addEventListener("keydown", (event) => event.key === "Enter" && this.#pressed(event), options);
    window.addEventListener("click", (event) => this.#pressed(event), options);
    window.addEventListener("popstate", () => this.#open?.turn.userActed(), options);
    parts.signal.addEventListener("abort", () => this.#leaving.abort());
    const previews = { requestMessagePreview: "", responseContentPreview: "" };
    this.ready = parts.inspector.decorate([], previews).then(
      ({ result }) => {
        this.#selectors = result;
      },
      () => undefined,
    );
  }

  #pressed(event: Event): void {
    const { composer, page, isActive } = this.#parts;
    const path = event.composedPath();
    if (!isActive() || !this.#selectors || path.some(isOurs)) return;
    const inComposer = composer.elementOf(event) !== null;
    const isSend = event.type === "keydown" ? inComposer : composer.sendButtonOf(event) !== null;
    if (event.isTrusted && !isSend && !inComposer) this.#userActed(path);

    const field = composer.element();
    const text = field ? readText(field) : "";
    if (!field || text.trim() === "" || (inComposer && !isSend)) return;
    this.#leaving.abort();
    this.#leaving = new AbortController();
    const turn = new PageTurn(page, this.#selectors, text);
    // Any other click may be on a Send that the adapter does not know, or open another chat.
    const hasLeft = (): boolean =>
      (!field.isConnected || readText(field).trim() === "") && (isSend || turn.isShown());
    void page
      .waitFor(hasLeft, LEAVING_MS, this.#leaving.signal)
      .then((left) => left && this.#follow(turn, text));
  }

  #userActed(path: EventTarget[]): void {
    const { page, composer } = this.#parts;
    const near = path.slice(0, 5).filter((node) => node instanceof HTMLElement);
    const isButton = (element: HTMLElement): boolean => element.matches("button, [role=button]");
    const inPlaceOfSend = (element: HTMLElement): boolean =>
      element === page.lastVisible(composer.known?.plan.send.selectors ?? []);
    if (near.some((element) => (isButton(element) && looksLikeStop(element)) || inPlaceOfSend(element)))
      this.#close("cut");
    else this.#open?.turn.userActed();
  }

  async #follow(turn: PageTurn, text: string): Promise<void> {
    const { composer, signal } = this.#parts;
    this.#close("cut");
    const open = { id: `page-${newId()}`, turn };
    this.#open = open;
    tellRuntime("from-monitor", {
      type: "request",
      id: open.id,
      request: { ...TARGET, body: { text } },
      rewritable: false,
    });
    while (this.#open === open && !signal.aborted) {
      const closing = turn.look(composer.isBusy());
      if (closing) this.#close(closing);
      await delay(LOOK_MS, signal);
    }
  }

  #close(closing: Closing): void {
    if (!this.#open) return;
    const { id, turn } = this.#open;
    this.#open = null;
    const response = { ...TARGET, status: 200, requestText: "", body: { text: turn.text } };
    tellRuntime("from-monitor", { type: "closed", id, response, closing });
  }
}
