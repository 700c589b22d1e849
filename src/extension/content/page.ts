import type { Page } from "../../core/adapter/snapshot/inspector.ts";

/** Set on every element that we add to the page. */
export const OURS = "data-chat-plus";

export function isOurs(target: EventTarget | null): boolean {
  return target instanceof Element && target.hasAttribute(OURS);
}

export function matches(element: Element, selectors: readonly string[]): boolean {
  return selectors.some((selector) => {
    try {
      return element.matches(selector);
    } catch {
      return false;
    }
  });
}

function isVisible(element: Element): boolean {
  return (
    element.checkVisibility({ checkVisibilityCSS: true }) && element.getAttribute("aria-hidden") !== "true"
  );
}

type Root = Document | ShadowRoot;

/** Conditions such as a finished CSS transition change without a mutation. */
const RECHECK_MS = 250;

/** The live page, open shadow roots included. */
export class LivePage implements Page {
  onNewRoots: (() => void) | undefined;
  readonly loaded = new Promise<unknown>((resolve) => {
    if (document.readyState === "complete") resolve(null);
    else window.addEventListener("load", resolve);
  });
  readonly #roots = new Set<Root>([document]);
  readonly #observers = new Map<MutationObserver, MutationObserverInit>();
  readonly #reasoningSelectors: string[];

  constructor(reasoningSelectors: string[]) {
    this.#reasoningSelectors = reasoningSelectors;
  }

  url(): string {
    return location.href;
  }

  readonly skip = (element: Element): boolean =>
    isOurs(element) || matches(element, this.#reasoningSelectors);

  queryAll(selector: string): Element[] {
    try {
      return [...this.#roots].flatMap((root) => [...root.querySelectorAll(selector)]);
    } catch {
      return [];
    }
  }

  /** Lazy, since a long chat has thousands of matches and reaching one costs more than finding it. */
  *fromLast(selector: string): Generator<Element> {
    try {
      for (const root of [...this.#roots].reverse()) {
        const found = root.querySelectorAll(selector);
        for (let index = found.length - 1; index >= 0; index--) yield found.item(index);
      }
    } catch {
      // A selector that is not valid matches nothing.
    }
  }

  /** Selectors are tried in order. Pages keep hidden copies and editors of old messages ahead of the real one. */
  lastVisible(selectors: readonly string[]): HTMLElement | null {
    for (const selector of selectors)
      for (const found of this.fromLast(selector)) if (isVisible(found)) return found as HTMLElement;
    return null;
  }

  /** Walks the whole page, so it is for when something was not found. True if there are new shadow roots. */
  discoverRoots(): boolean {
    for (const root of this.#roots) if (!root.isConnected) this.#roots.delete(root);
    const before = this.#roots.size;
    for (const root of this.#roots) {
      for (const element of root.querySelectorAll("*")) {
        if (!element.shadowRoot || isOurs(element) || this.#roots.has(element.shadowRoot)) continue;
        this.#roots.add(element.shadowRoot);
        for (const [observer, options] of this.#observers) observer.observe(element.shadowRoot, options);
      }
    }
    if (this.#roots.size > before) this.onNewRoots?.();
    return this.#roots.size > before;
  }

  observe(
    options: MutationObserverInit,
    listener: (records: MutationRecord[]) => void,
    signal: AbortSignal,
  ): void {
    const observer = new MutationObserver(listener);
    for (const root of this.#roots) observer.observe(root, options);
    this.#observers.set(observer, options);
    signal.addEventListener("abort", () => {
      observer.disconnect();
      this.#observers.delete(observer);
    });
  }

  /** Resolves as soon as `find` gives something, or with null at the deadline or on abort. */
  waitFor<Found>(
    find: () => Found | null | false,
    timeoutMs: number,
    signal: AbortSignal,
  ): Promise<Found | null> {
    const atOnce = signal.aborted ? null : find();
    if (atOnce || signal.aborted) return Promise.resolve(atOnce || null);
    return new Promise((resolve) => {
      const waiting = new AbortController();
      const finish = (found: Found | null): void => {
        waiting.abort();
        clearTimeout(deadline);
        clearInterval(recheck);
        resolve(found);
      };
      const check = (): void => {
        const found = find();
        if (found) finish(found);
      };
      const deadline = setTimeout(() => finish(find() || null), timeoutMs);
      const recheck = setInterval(check, RECHECK_MS);
      signal.addEventListener("abort", () => finish(null), { signal: waiting.signal });
      this.observe({ subtree: true, childList: true, attributes: true }, check, waiting.signal);
    });
  }
}
