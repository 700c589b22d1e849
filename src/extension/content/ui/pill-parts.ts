import type { Notice } from "../../../core/i18n/notice.ts";
import type { TabView } from "../../messages/tab.ts";
import type { Additions } from "../additions.ts";
import type { Loop } from "../loop.ts";
import type { SelfCheck } from "../self-check.ts";

export interface PillParts {
  view(): TabView;
  problem(): Notice | null;
  loop: Loop;
  cards: { runningCard: { host: HTMLElement } | null };
  check: SelfCheck;
  additions: Additions;
  handOver(): void;
  openPrompts?(frame: PillFrame): void;
  changed(): void;
}

/** What the pill at rest lends to the part that is fetched. */
export interface PillFrame {
  root: ShadowRoot;
  dock: HTMLElement;
  bar: HTMLElement;
  sheet: HTMLElement;
  closeMenu(): void;
}
