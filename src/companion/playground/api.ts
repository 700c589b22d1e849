// What the playground's server tells its page.

import type { ModelMessage } from "./model.ts";

export type Ending = "finished" | "stopped" | "rate-limited" | "failed";

export interface Message extends ModelMessage {
  id: string;
  /** On an answer that is over. */
  ending?: Ending;
  detail?: string;
}

export interface Conversation {
  id: string;
  title: string;
  messages: Message[];
}

/** `GET /api/overview`. The newest conversation is first. */
export interface Overview {
  model: { name: string; note?: string };
  conversations: Omit<Conversation, "messages">[];
}

/** The server-sent events of `POST /api/chat`: the id, any number of texts, then the ending. */
export type ChatEvent = { answerId: string } | { text: string } | { ending: Ending; detail?: string };
