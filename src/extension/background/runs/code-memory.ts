import { openSplitStore } from "../private-store.ts";
import type { Tab } from "../tab.ts";

interface Place {
  tab: Tab;
  conversation: string;
}

function keyOf({ tab, conversation }: Place, name: string): string {
  return `${tab.host} ${conversation} ${name}`;
}

/** What blocks keep between runs: each conversation's `state`, and the whole text of results that were cut. */
export class CodeMemory {
  readonly #store = openSplitStore<string>("code-memory", { entries: 300, characters: 40_000_000 });
  /** The state on disk that was used last, so that the steps of a loop do not each wait for a read. */
  #latest: { key: string; state: Promise<string | undefined> } | undefined;

  async state(place: Place): Promise<string> {
    const key = keyOf(place, "state");
    const known = !place.tab.incognito && this.#latest?.key === key ? this.#latest.state : undefined;
    return (await (known ?? this.#hold(place, this.#store.for(place.tab).get(key)))) ?? "{}";
  }

  async keepState(place: Place, state: string): Promise<void> {
    const written = this.#store.for(place.tab).set(keyOf(place, "state"), state);
    await this.#hold(
      place,
      written.then(() => state),
    );
  }

  result(place: Place, id: string): Promise<string | undefined> {
    return this.#store.for(place.tab).get(keyOf(place, `result ${id}`));
  }

  keepResult(place: Place, id: string, text: string): Promise<void> {
    return this.#store.for(place.tab).set(keyOf(place, `result ${id}`), text);
  }

  async clear(): Promise<void> {
    await this.#store.clear();
    this.#latest = undefined;
  }

  /** Held from the moment of asking, which is also the order in which the store works. */
  #hold(place: Place, state: Promise<string | undefined>): Promise<string | undefined> {
    if (place.tab.incognito) return state;
    this.#latest = { key: keyOf(place, "state"), state };
    state.catch(() => {
      this.#latest = undefined;
    });
    return state;
  }
}
