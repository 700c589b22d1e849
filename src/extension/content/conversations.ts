import { type Address, addressOf, isProvisional, isRenaming } from "../../core/turn/address.ts";
import type { Briefing } from "../../core/turn/reminders.ts";
import type { Conversation } from "../messages/tab-commands.ts";
import { ask, tell } from "./background.ts";
import { newId } from "./ids.ts";
import type { Interactions } from "./interactions.ts";

/** A conversation keeps its id while its address changes. */
export interface OpenConversation extends Conversation {
  address: Address;
  /** It began on this page, at a new chat's address. */
  bornHere: boolean;
  sends: number;
  answers: number;
  lastSentAt: number;
}

function opened(address: Address): OpenConversation {
  return {
    id: newId(),
    briefing: null,
    address,
    bornHere: isProvisional(address),
    sends: 0,
    answers: 0,
    lastSentAt: 0,
  };
}

/** Follows which conversation is on screen. */
export class Conversations {
  current: OpenConversation;
  /** Set while the background is asked what it knows of the current one. */
  loading: Promise<void> | null = null;
  enteredAt = 0;
  readonly #visited = new Map<string, OpenConversation>();
  readonly #interactions: Interactions;
  readonly #idPattern: () => string | undefined;
  readonly #changed: (id: string) => void;
  #url = location.href;

  constructor(
    interactions: Interactions,
    idPattern: () => string | undefined,
    changed: (id: string) => void,
  ) {
    this.#interactions = interactions;
    this.#idPattern = idPattern;
    this.#changed = changed;
    this.current = opened(addressOf(this.#url, idPattern()));
    this.#load(this.current);
  }

  /** Cheap, since a content script gets no event for `pushState` in every browser and so must keep looking. */
  sync(): void {
    if (location.href === this.#url) return;
    this.#url = location.href;
    const { current } = this;
    const to = addressOf(this.#url, this.#idPattern());
    if (to.key === current.address.key) return;

    // Nothing has been said here that we know of, but the first message may be with the adapter just now.
    if (current.sends === 0 && isProvisional(current.address) && to.hasId && !this.#visited.has(to.key)) {
      current.address = to;
      this.#enter(current);
      return;
    }
    const renamed =
      !this.#visited.has(to.key) &&
      isRenaming({
        from: current.address,
        to,
        newborn: current.bornHere && current.sends > 0,
        firstAnswerPending: current.answers === 0,
        userActed: this.#interactions.justActedAfter(current.lastSentAt),
        userLeft: this.#interactions.justLeftAfter(current.lastSentAt),
      });
    if (renamed) {
      this.#visited.delete(current.address.key);
      current.address = to;
      this.#save(current);
    } else {
      this.#enter(this.#visited.get(to.key) ?? opened(to));
    }
  }

  /** On a site with one address for all chats, an emptied page is the only sign of a new one. */
  pageShrank(lostAllMessages: () => boolean): void {
    const { address, sends, lastSentAt } = this.current;
    const possible = !address.hasId && sends > 0 && this.#interactions.justActedAfter(lastSentAt);
    if (possible && lostAllMessages()) this.#enter(opened(address));
  }

  setBriefing(conversation: OpenConversation, briefing: Briefing | null): void {
    conversation.briefing = briefing;
    this.#save(conversation);
  }

  #enter(conversation: OpenConversation): void {
    this.current = conversation;
    this.enteredAt = performance.now();
    this.loading = null;
    if (!this.#visited.has(conversation.address.key)) this.#load(conversation);
    this.#changed(conversation.id);
  }

  #load(conversation: OpenConversation): void {
    if (isProvisional(conversation.address)) return;
    this.loading = ask("readConversation", conversation.address.key)
      .catch(() => null)
      .then((stored) => {
        if (stored && conversation.sends === 0) Object.assign(conversation, stored, { bornHere: false });
        this.#visited.set(conversation.address.key, conversation);
        if (conversation !== this.current) return;
        this.loading = null;
        this.#changed(conversation.id);
      });
  }

  #save(conversation: OpenConversation): void {
    const { id, briefing, address } = conversation;
    if (isProvisional(address)) return;
    this.#visited.set(address.key, conversation);
    tell("saveConversation", { address: address.key, conversation: { id, briefing } });
  }
}
