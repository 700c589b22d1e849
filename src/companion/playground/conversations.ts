import { randomUUID } from "node:crypto";
import * as z from "zod";
import type { ChatEvent, Conversation, Message } from "./api.ts";
import { type Model, RateLimitError } from "./model.ts";

const TITLE_LENGTH = 80;

export const chatRequestSchema = z.object({
  conversationId: z.string().regex(/^[\w-]{1,64}$/),
  /** Without one, the last message is answered again. */
  message: z.string().min(1).optional(),
});
export type ChatRequest = z.infer<typeof chatRequestSchema>;

/** People put their question after whatever they paste, so the last line says most. */
function titleOf(message: string): string {
  const text = message.trim();
  return [...text.slice(text.lastIndexOf("\n") + 1)].slice(0, TITLE_LENGTH).join("");
}

/** The history, in memory and exactly as it was received. */
export class Conversations {
  readonly #byId = new Map<string, Conversation>();

  constructor(private readonly model: Model) {}

  list(): Conversation[] {
    return [...this.#byId.values()].reverse();
  }

  get(id: string): Conversation | undefined {
    return this.#byId.get(id);
  }

  delete(id: string): void {
    this.#byId.delete(id);
  }

  /** Adds the message, or drops the answer that is to be replaced. Undefined if there is nothing to answer. */
  receive({ conversationId: id, message }: ChatRequest): Conversation | undefined {
    if (message === undefined) {
      const conversation = this.#byId.get(id);
      if (conversation?.messages.at(-1)?.role === "assistant") conversation.messages.pop();
      return conversation;
    }
    const conversation = this.#byId.get(id) ?? { id, title: titleOf(message), messages: [] };
    conversation.messages.push({ id: randomUUID(), role: "user", content: message });
    this.#byId.set(id, conversation);
    return conversation;
  }

  async answer(
    conversation: Conversation,
    signal: AbortSignal,
    emit: (event: ChatEvent) => void,
  ): Promise<void> {
    const history = conversation.messages
      .filter(({ content }) => content !== "")
      .map(({ role, content }) => ({ role, content }));
    const answer: Message = { id: randomUUID(), role: "assistant", content: "" };
    conversation.messages.push(answer);
    emit({ answerId: answer.id });
    // A model may be slow to notice the signal, but the answer ends at once.
    signal.addEventListener("abort", () => {
      answer.ending ??= "stopped";
    });
    try {
      for await (const text of this.model.answer(history, signal)) {
        if (signal.aborted) return;
        answer.content += text;
        emit({ text });
      }
      answer.ending ??= "finished";
    } catch (error) {
      if (signal.aborted) return;
      answer.ending = error instanceof RateLimitError ? "rate-limited" : "failed";
      answer.detail = error instanceof Error ? error.message : String(error);
    }
    emit({ ending: answer.ending, detail: answer.detail });
  }
}
