import { browser } from "wxt/browser";
import type { Selection } from "../../core/settings/schema.ts";
import type { KeptConversation, KeptResult } from "../messages/tab.ts";
import type { Tab } from "./tab.ts";

export interface RunEnding {
  failure: string | null;
  stopped: boolean;
}

/** `ending` is absent until the run has one. */
type RememberedResult = Omit<KeptResult, "files"> & { fileNames: string[]; ending?: RunEnding };

export interface TabState {
  /** Null while the tab follows its site's defaults. */
  selection: Selection | null;
  /** Set with its first choice, and shown to its page, so that a copy of the tab can name it. */
  token: string | null;
  results: RememberedResult[];
  /** The model may quote it, and the site may yet refuse it. */
  lastSettled: RememberedResult | null;
  settled: string[];
  conversations: KeptConversation[];
  /** The address of the stored conversation that it last showed. */
  address: string | null;
  spokeAt: number;
  draft: string | null;
}

const FRESH: TabState = {
  selection: null,
  token: null,
  results: [],
  lastSettled: null,
  settled: [],
  conversations: [],
  address: null,
  spokeAt: 0,
  draft: null,
};

/**
 * What the background knows of each tab, on each host that it visits. `storage.session` carries it over a stop
 * of the background, is closed to content scripts, and is never written to disk.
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

  /** Those of the other tabs on its host. */
  besides(tab: Tab): TabState[] {
    return [...this.#states].flatMap(([key, state]) =>
      key.endsWith(`/${tab.host}`) && key !== keyOf(tab) ? state : [],
    );
  }

  write(tab: Tab, change: Partial<TabState>): Promise<void> {
    return this.#put(keyOf(tab), { ...this.read(tab), ...change });
  }

  async writeAll(change: Partial<TabState>): Promise<void> {
    await Promise.all([...this.#states].map(([key, state]) => this.#put(key, { ...state, ...change })));
  }

  /** Chrome gives a tab a new id when it discards it. */
  async move(fromId: number, toId: number): Promise<void> {
    const moved = this.#of(fromId).map(([key, state]) => this.#put(key.replace(/\d+/, String(toId)), state));
    await Promise.all([...moved, this.forget(fromId)]);
  }

  async forget(tabId: number): Promise<void> {
    const keys = this.#of(tabId).map(([key]) => key);
    for (const key of keys) this.#states.delete(key);
    if (keys.length > 0) await browser.storage.session.remove(keys);
  }

  #of(id: number): [string, TabState][] {
    return [...this.#states].filter(([key]) => key.startsWith(keyOf({ id, host: "" })));
  }

  async #put(key: string, state: TabState): Promise<void> {
    this.#states.set(key, state);
    await browser.storage.session.set({ [key]: state });
  }
}

function keyOf({ id, host }: Tab): string {
  return `tab/${id}/${host}`;
}
