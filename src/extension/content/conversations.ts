import { isProvisional } from "../../core/attribution/address.ts";
import type { Conversation, Fact } from "../../core/attribution/facts.ts";
import { conversationOf, type Screen } from "../../core/attribution/screen.ts";
import type { Briefing } from "../../core/turn/reminders.ts";
import type { KeptConversation } from "../messages/tab.ts";
import { ask, tell } from "./background.ts";
import type { Observer } from "./observer.ts";

const HEARD_CHARACTERS = 100_000;
const KEPT_MARKS = 24;
/** Late enough to be off the path of a step, and for the page to have drawn the answer. */
const KEEP_MS = 500;

/** What is remembered of each conversation, on this page and through the background beyond it. */
export class Conversations {
  /** Set while the background is asked what it knows of the one on screen. */
  loading: Promise<void> | null = null;
  readonly #observer: Observer;
  readonly #briefings = new Map<string, Briefing | null>();
  readonly #toKeep = new Set<string>();
  /** The traffic of the newest conversation that has no id yet. */
  #heard = { conversation: "", text: "" };

  constructor(observer: Observer) {
    this.#observer = observer;
    observer.listen((before, fact) => this.#follow(before, fact));
    window.addEventListener("pagehide", () => this.#keepNow());
    this.#load();
  }

  get current(): Conversation {
    return this.#observer.state.screen.current;
  }

  /** It has no address of its own to go back to. */
  isAdrift(id: string): boolean {
    const conversation = conversationOf(this.#observer.state.screen, id);
    return conversation !== undefined && isProvisional(conversation.address);
  }

  briefing(id: string): Briefing | null {
    return this.#briefings.get(id) ?? null;
  }

  setBriefing(id: string, briefing: Briefing | null): void {
    this.#briefings.set(id, briefing);
    this.#save(id);
  }

  /** A site names a new chat's id in its traffic, which tells that id from an old chat's. */
  hear(id: string, text: string): void {
    if (!this.isAdrift(id)) return;
    const earlier = this.#heard.conversation === id ? this.#heard.text : "";
    this.#heard = { conversation: id, text: `${earlier} ${text}`.slice(0, HEARD_CHARACTERS) };
    this.#lookForMention();
  }

  /** For a reload, after which only its messages can show that it is on screen. */
  keep(id: string): void {
    if (!this.isAdrift(id)) return;
    if (this.#toKeep.size === 0) setTimeout(() => this.#keepNow(), KEEP_MS);
    this.#toKeep.add(id);
  }

  #keepNow(): void {
    for (const id of this.#toKeep) this.#keepOne(id);
    this.#toKeep.clear();
  }

  #keepOne(id: string): void {
    const conversation = conversationOf(this.#observer.state.screen, id);
    if (!conversation || !this.isAdrift(id)) return;
    tell("keepConversation", {
      ...conversation,
      seen: conversation.seen.slice(-KEPT_MARKS),
      briefing: this.briefing(id),
    });
  }

  restore(kept: KeptConversation[]): void {
    for (const { id, briefing } of kept) if (!this.#briefings.has(id)) this.#briefings.set(id, briefing);
    this.#observer.note({ type: "restored", conversations: kept });
    this.#observer.look();
  }

  #follow(before: Screen, { type }: Fact): void {
    const { id, address, sends } = this.current;
    if (address.key === before.current.address.key) return;
    this.loading = null;
    if (sends > 0) this.#save(id);
    if (type === "address" && !this.#observer.state.screen.attended) this.#load();
    this.#lookForMention();
  }

  #lookForMention(): void {
    const id = /[\w-]{6,}$/.exec(this.current.address.key)?.[0];
    const { doubt } = this.#observer.state.screen;
    if (id && doubt?.about === this.#heard.conversation && this.#heard.text.includes(id))
      this.#observer.note({ type: "mentioned" });
  }

  #load(): void {
    const { address } = this.current;
    if (isProvisional(address)) return;
    const loading = ask("readConversation", address.key)
      .catch(() => null)
      .then((stored) => {
        if (this.loading === loading) this.loading = null;
        if (!stored) return;
        if (!this.#briefings.has(stored.id)) this.#briefings.set(stored.id, stored.briefing);
        this.#observer.note({ type: "recalled", key: address.key, id: stored.id });
      });
    this.loading = loading;
  }

  #save(id: string): void {
    const address = conversationOf(this.#observer.state.screen, id)?.address;
    if (address && !isProvisional(address))
      tell("saveConversation", { address: address.key, conversation: { id, briefing: this.briefing(id) } });
  }
}
