import type { Message, Overview } from "../api.ts";
import { deleteConversation, fetchConversation, fetchOverview, streamAnswer } from "./client.ts";

export interface ChatState {
  overview?: Overview;
  /** The open conversation. A new one has its id before the address shows it. */
  id: string;
  /** Undefined while they load. */
  messages?: Message[];
  answering: boolean;
  problem?: string;
}

/** The page's state. An answer streams on while another conversation is open. */
export class ChatStore {
  state: ChatState = { id: "", answering: false };
  readonly #messages = new Map<string, Message[]>();
  readonly #streams = new Map<string, AbortController>();
  readonly #listeners = new Set<() => void>();

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  navigate(path: string): void {
    if (path !== location.pathname) history.pushState(null, "", path);
    this.followLocation();
  }

  followLocation(): void {
    const stored = /^\/c\/([\w-]+)$/.exec(location.pathname)?.[1];
    const id = stored ?? crypto.randomUUID();
    if (!stored) this.#messages.set(id, []);
    this.#update({ id, problem: undefined });
    void this.#report(this.#loadOverview());
    if (!this.#messages.has(id)) void this.#report(this.#loadMessages(id));
  }

  send(content: string): void {
    const message: Message = { id: crypto.randomUUID(), role: "user", content };
    void this.#answer([...(this.state.messages ?? []), message], content);
  }

  regenerate(): void {
    void this.#answer(this.state.messages?.slice(0, -1) ?? []);
  }

  stop(): void {
    this.#streams.get(this.state.id)?.abort();
  }

  async remove(id: string): Promise<void> {
    this.#streams.get(id)?.abort();
    await this.#report(deleteConversation(id).then(() => this.#loadOverview()));
    this.#messages.delete(id);
    if (id === this.state.id) this.navigate("/");
  }

  async #answer(earlier: Message[], message?: string): Promise<void> {
    const { id } = this.state;
    const stream = new AbortController();
    let answer: Message = { id: crypto.randomUUID(), role: "assistant", content: "" };
    const show = (change: Partial<Message>): void => {
      answer = { ...answer, ...change };
      this.#messages.set(id, [...earlier, answer]);
      this.#update();
    };
    this.#streams.set(id, stream);
    show({});
    let last: Pick<Message, "ending" | "detail"> = { ending: "failed", detail: "The connection broke." };
    try {
      for await (const event of streamAnswer({ conversationId: id, message }, stream.signal)) {
        if ("text" in event) show({ content: answer.content + event.text });
        else if ("ending" in event) last = event;
        else this.#confirm(id);
      }
    } catch (error) {
      last = stream.signal.aborted
        ? { ending: "stopped" }
        : { ending: "failed", detail: (error as Error).message };
    }
    this.#streams.delete(id);
    show(last);
  }

  /** The server has the conversation now, so it gets its address and its place in the list. */
  #confirm(id: string): void {
    if (id === this.state.id && location.pathname === "/") history.replaceState(null, "", `/c/${id}`);
    const listed = this.state.overview?.conversations.some((conversation) => conversation.id === id);
    if (!listed) void this.#report(this.#loadOverview());
  }

  async #loadOverview(): Promise<void> {
    this.#update({ overview: await fetchOverview() });
  }

  async #loadMessages(id: string): Promise<void> {
    this.#messages.set(id, (await fetchConversation(id)).messages);
    this.#update();
  }

  async #report(work: Promise<void>): Promise<void> {
    await work.catch((error: Error) => this.#update({ problem: error.message }));
  }

  #update(change: Partial<ChatState> = {}): void {
    const state = { ...this.state, ...change };
    this.state = { ...state, messages: this.#messages.get(state.id), answering: this.#streams.has(state.id) };
    for (const listener of this.#listeners) listener();
  }
}
