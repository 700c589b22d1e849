import type { Selection } from "../../core/settings/schema.ts";
import type { StoredConversation } from "../messages/tab-commands.ts";
import { openSplitStore } from "./private-store.ts";
import type { Tab } from "./tab.ts";
import type { TabMemory } from "./tab-memory.ts";

/** `selection` is the choice of the tab that last spoke in it, if that tab had one of its own. */
type Entry = StoredConversation & { selection?: Selection | null };

/** The conversations that have an address of their own, by host and address. */
export class ConversationStore {
  readonly #store = openSplitStore<Entry>("conversations", { entries: 500, characters: 2_000_000 });
  readonly #memory: TabMemory;

  constructor(memory: TabMemory) {
    this.#memory = memory;
  }

  async open(tab: Tab, address: string): Promise<Entry | undefined> {
    await this.#noteAddress(tab, address);
    return this.#store.for(tab).get(`${tab.host} ${address}`);
  }

  async save(tab: Tab, address: string, conversation: StoredConversation): Promise<void> {
    const { selection, conversations } = this.#memory.read(tab);
    // It has an address now, and need no longer be known by its messages.
    const adrift = conversations.filter(({ id }) => id !== conversation.id);
    await Promise.all([
      this.#store.for(tab).set(`${tab.host} ${address}`, { ...conversation, selection }),
      this.#noteAddress(tab, address),
      adrift.length < conversations.length && this.#memory.write(tab, { conversations: adrift }),
    ]);
  }

  /** Tools that the user takes away must not come back with the conversation. */
  async followSelection(tab: Tab): Promise<void> {
    const { address } = this.#memory.read(tab);
    const stored = address !== null && (await this.open(tab, address));
    if (stored) await this.save(tab, address, stored);
  }

  async #noteAddress(tab: Tab, address: string): Promise<void> {
    if (this.#memory.read(tab).address !== address) await this.#memory.write(tab, { address });
  }
}
