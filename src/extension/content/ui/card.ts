import { h } from "../../widgets/element.ts";
import type { CardContext, CardKind } from "./card-context.ts";
import type { CardView } from "./card-view.ts";
import { uiScript } from "./script.ts";
import { shadowHost } from "./shadow.ts";

export type { CardContext, CardKind };

export interface CardActions {
  run(card: Card, code: string): void;
  stop(): void;
  toggled(): void;
}

/** Takes a block's place at once. What it draws may still have to be fetched. */
export class Card {
  readonly host: HTMLElement;
  readonly kind: CardKind;
  /** As the page shows it. A run's own code, read from the network, takes its place. */
  content = "";
  complete = false;
  /** When the page began to show this block. */
  bornAt = performance.now();
  readonly #root: ShadowRoot;
  readonly #actions: CardActions;
  #view: CardView | undefined;

  constructor(kind: CardKind, actions: CardActions) {
    const { host, root } = shadowHost("chat-plus-card");
    this.host = host;
    this.kind = kind;
    this.#root = root;
    this.#actions = actions;
    host.dataset.kind = kind;
  }

  render(context: CardContext): void {
    const actions = this.#actions;
    if (!uiScript.loaded) {
      // The site's own text is hidden by now, so it must not be lost with the background.
      uiScript.load().then(actions.toggled, () => this.#root.replaceChildren(h("pre", {}, this.content)));
      return;
    }
    if (!this.#view) this.#root.replaceChildren();
    this.#view ??= new uiScript.loaded.CardView(this, this.#root, {
      ...actions,
      run: (code) => actions.run(this, code),
    });
    this.#view.render(context);
  }
}
