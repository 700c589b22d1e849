import { browser } from "wxt/browser";
import type { Selection } from "../../core/settings/schema.ts";
import type { KeptResult } from "../messages/tab.ts";
import type { Tab } from "./tab.ts";

export interface TabState {
  /** Null while the tab follows its site's defaults. */
  selection: Selection | null;
  /** Calls allowed for the rest of a conversation. */
  grants: string[];
  /** Results that have not reached the chat, so that a reload does not lose them. */
  results: KeptResult[];
  draft: string | null;
}

const FRESH: TabState = { selection: null, grants: [], results: [], draft: null };

/**
 * What the background knows of each tab, on each host that it visits. `storage.session` carries it over a stop
 * of the background, and is closed to content scripts.
 */
export class TabMemory {
  readonly #states: Map<string, TabState>;

  private constructor(states: Map<string, TabState>) {
    this.#states = states;
  }

  static async open(): Promise<TabMemory> {
    const stored = await browser.storage.session.get<Record<string, TabState>>(null);
    return new TabMemory(new Map(Object.entries(stored).filter(([key]) => key.startsWith("tab/"))));
  }

  read(tab: Tab): TabState {
    return this.#states.get(keyOf(tab)) ?? FRESH;
  }

  async write(tab: Tab, change: Partial<TabState>): Promise<void> {
    const state = { ...this.read(tab), ...change };
    this.#states.set(keyOf(tab), state);
    await browser.storage.session.set({ [keyOf(tab)]: state });
  }

  async forget(tabId: number): Promise<void> {
    const keys = [...this.#states.keys()].filter((key) => key.startsWith(keyOf({ id: tabId, host: "" })));
    for (const key of keys) this.#states.delete(key);
    if (keys.length > 0) await browser.storage.session.remove(keys);
  }
}

function keyOf({ id, host }: Tab): string {
  return `tab/${id}/${host}`;
}
