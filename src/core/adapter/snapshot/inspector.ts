import { NoticeError, notice } from "../../i18n/notice.ts";
import { mayHoldMarker } from "../../protocol/markers.ts";
import type { AdapterHooks, BubblesInput, BubblesOutput, ContinueOutput } from "../wire.ts";
import { type TakenSnapshot, takeSnapshot } from "./take.ts";

const MAX_ROUNDS = 12;
const MAX_SELECTORS = 200;
const MATCHES_PER_SELECTOR = 20;
const SMALL_ELEMENT = 40;

export interface Page {
  url(): string;
  /** Finds nothing for a selector that does not parse. */
  queryAll(selector: string): Element[];
  /** Elements that scripts never see: our own, and the site's reasoning. */
  skip(element: Element): boolean;
}

export type PageHooks = Pick<AdapterHooks, "decorateBubbles" | "continueConversation">;

type Previews = Pick<BubblesInput, "requestMessagePreview" | "responseContentPreview">;

/**
 * Runs the two DOM hooks. A script cannot match selectors itself, so it names those that its snapshot lacked,
 * and runs again on a snapshot that has them. They are remembered, so that later calls take one round.
 */
export class Inspector {
  readonly #hooks: PageHooks;
  readonly #page: Page;
  readonly #bubbleSelectors = new Set<string>();
  readonly #composerSelectors = new Set<string>();

  constructor(hooks: PageHooks, page: Page) {
    this.#hooks = hooks;
    this.#page = page;
  }

  /** Shows the script `bubbles` whole. With none, it still tells its selectors. */
  decorate(bubbles: Element[], previews: Previews): Promise<BubblesOutput & TakenSnapshot> {
    const selectors = this.#bubbleSelectors;
    const whole = bubbles.filter((bubble) => mayHoldMarker(bubble.textContent ?? ""));
    return this.#untilSettled("decorateBubbles", selectors, async () => {
      const taken = takeSnapshot({ whole, bare: [], selectors, skip: this.#page.skip });
      const input = { snapshot: taken.snapshot, url: this.#page.url(), ...previews };
      return { ...(await this.#hooks.decorateBubbles(input)), ...taken };
    });
  }

  plan(text: string): Promise<ContinueOutput> {
    const selectors = this.#composerSelectors;
    return this.#untilSettled("continueConversation", selectors, () => {
      // A composer is at the end of its page, so the last matches are the ones that count.
      const bare = [...selectors].flatMap((selector) =>
        this.#page.queryAll(selector).slice(-MATCHES_PER_SELECTOR),
      );
      const whole = bare.filter((element) => element.getElementsByTagName("*").length <= SMALL_ELEMENT);
      const { snapshot } = takeSnapshot({ whole, bare, selectors, skip: this.#page.skip });
      return this.#hooks.continueConversation({ snapshot, url: this.#page.url(), text });
    });
  }

  async #untilSettled<Output extends { wanted: string[] }>(
    hook: string,
    selectors: Set<string>,
    run: () => Promise<Output>,
  ): Promise<Output> {
    // A script may build a new selector for every message.
    if (selectors.size > MAX_SELECTORS) selectors.clear();
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const output = await run();
      if (output.wanted.length === 0) return output;
      for (const selector of output.wanted) selectors.add(selector);
    }
    throw new NoticeError(notice("adapterSelectorsUnsettled", hook, MAX_ROUNDS));
  }
}
