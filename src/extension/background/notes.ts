import { serial } from "../../core/lib/serial.ts";
import type { ModelNote } from "../messages/tab.ts";
import { openSplitStore } from "./private-store.ts";
import type { Tab } from "./tab.ts";
import { refreshTabs } from "./tab-orders.ts";

const NOTES_PER_HOST = 50;

type Place = Pick<Tab, "host" | "incognito">;

/** What a model has yet to be told, such as that the user undid a change. It waits for the conversation's next message. */
export class Notes {
  readonly #store = openSplitStore<ModelNote[]>("notes", { entries: 100, characters: 1_000_000 });
  readonly #inOrder = serial();

  async waiting(place: Place): Promise<ModelNote[]> {
    return (await this.#store.for(place).get(place.host)) ?? [];
  }

  async add(place: Place, note: Omit<ModelNote, "id">): Promise<void> {
    await this.#change(place, (notes) => [...notes, { id: crypto.randomUUID(), ...note }]);
    await refreshTabs();
  }

  settle(place: Place, ids: string[]): Promise<void> {
    return this.#change(place, (notes) => notes.filter(({ id }) => !ids.includes(id)));
  }

  #change(place: Place, change: (notes: ModelNote[]) => ModelNote[]): Promise<void> {
    return this.#inOrder(async () =>
      this.#store.for(place).set(place.host, change(await this.waiting(place)).slice(-NOTES_PER_HOST)),
    );
  }
}
