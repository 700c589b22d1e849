export interface ModelMessage {
  role: "user" | "assistant";
  content: string;
}

export interface Model {
  /** Shown at the top of the page. */
  name: string;
  /** A sentence under the composer that says where the answers come from. */
  note?: string;
  /** The answer to the last message, in pieces. An error ends it as failed, and is shown on the page. */
  answer(messages: ModelMessage[], signal: AbortSignal): AsyncIterable<string>;
}

/** Ends an answer as rate-limited rather than failed. */
export class RateLimitError extends Error {}
