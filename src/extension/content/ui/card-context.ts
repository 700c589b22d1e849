import type { Notice } from "../../../core/i18n/notice.ts";
import type { Pause } from "../../../core/turn/state.ts";
import type { RunClient } from "../run-client.ts";

export type CardKind = "codeMode" | "toolCall" | "toolResult" | "invented";

/** What the loop knows of a card's block. */
export interface CardContext {
  run: { client: RunClient; block: number } | null;
  writing: boolean;
  pause: Pause | null;
  canRun: boolean;
  /** Why the block was left out of its answer's run. */
  skipped?: Notice;
}

/** A card as the page's text gives it. */
export interface CardSource {
  readonly kind: CardKind;
  readonly content: string;
  readonly complete: boolean;
}
