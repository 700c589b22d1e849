import { EventEmitter, once } from "node:events";
import type { ElicitRequest, ElicitResult } from "@modelcontextprotocol/client";

export type Ask = (question: ElicitRequest, signal: AbortSignal) => Promise<ElicitResult>;

export interface Asker {
  /** The same for all calls of one client, where the protocol lets us tell. */
  client: object;
  ask: Ask;
}

const MAX_HOLD_MS = 60_000;
const AMBIGUOUS =
  "The gateway cannot tell which of several running calls this question belongs to. Repeat the call by itself.";

/**
 * Takes a server's elicitations to the right client. On stdio a question does not name its call, and a
 * guess could show one client's form to another. The call that asked cannot finish, so a question is held
 * until the calls of other clients have. When every call has asked, one is refused, which ends its call.
 */
export class Questions {
  private readonly running = new Set<Asker>();
  private readonly answering = new Set<Asker>();
  private readonly changes = new EventEmitter().setMaxListeners(0);
  private held = 0;

  async during<T>(asker: Asker, call: () => Promise<T>): Promise<T> {
    this.running.add(asker);
    try {
      return await call();
    } finally {
      this.running.delete(asker);
      this.changes.emit("change");
    }
  }

  async ask(question: ElicitRequest, signal: AbortSignal): Promise<ElicitResult> {
    const asker = await this.claimAsker(signal);
    try {
      return await asker.ask(question, signal);
    } finally {
      this.answering.delete(asker);
      this.changes.emit("change");
    }
  }

  private async claimAsker(withdrawn: AbortSignal): Promise<Asker> {
    const deadline = Date.now() + MAX_HOLD_MS;
    this.held++;
    try {
      while (this.running.size > 0) {
        const free = [...this.running].filter((asker) => !this.answering.has(asker));
        const [first] = free;
        if (first && free.every(({ client }) => client === first.client)) {
          this.answering.add(first);
          return first;
        }
        if (Date.now() >= deadline || (first && this.held >= free.length)) throw new Error(AMBIGUOUS);
        await this.nextChange(deadline - Date.now());
        withdrawn.throwIfAborted();
      }
      throw new Error("No call is running, so there is no client to ask.");
    } finally {
      this.held--;
    }
  }

  private async nextChange(withinMs: number): Promise<void> {
    const timer = setTimeout(() => this.changes.emit("change"), withinMs).unref();
    await once(this.changes, "change");
    clearTimeout(timer);
  }
}
