export type Chunk = string | Uint8Array;
export type Editor = "textarea" | "prosemirror" | "quill" | "lexical";

export interface Turn {
  /** Differs for each turn of a conversation. */
  id: string;
  /** What the page's editor held. */
  text: string;
  /** The answer, as the model streams it. */
  pieces: string[];
  /** Text that is no answer, for reasoning, history and other chats. It holds a block that must never run. */
  decoy: string;
}

export interface Request {
  via: "fetch" | "xhr" | "socket";
  /** Absolute, or a path on the page's host. */
  url: string;
  /** POST if absent. */
  method?: string;
  type?: string;
  body?: Chunk;
  gzip?: boolean;
}

export interface PageRequest extends Request {
  /** This request carries the user's message. Every other must arrive unchanged. */
  isSend?: boolean;
  reply?: { type: string; chunks: Chunk[] };
  /** What the channel carries in answer to it. */
  push?: Chunk[];
}

/** One transport and one layout of a site. A site's `stand-in.ts` exports a list of these. */
export interface StandIn {
  name: string;
  host: string;
  /** Where the page moves once the chat has an id. */
  chatPath: string;
  editor: Editor;
  /** The server refuses a message that differs from what the page sent. */
  signed?: boolean;
  /** Enter adds a line, and Ctrl+Enter sends. */
  sendsOnCtrlEnter?: boolean;
  /** Trusted Types and a strict content security policy. */
  strict?: boolean;
  /** Plain text if absent. */
  userText?: "markdown" | "paragraphs";
  /** HTML with `data-slot`s: `messages`, `editor` and `button` in the page, `text` and `reasoning` in a message. */
  markup: Record<"page" | "user" | "assistant" | "send" | "stop", string> & {
    /** The button while the composer is empty. None if absent. */
    idle?: string;
  };
  /** Opened with the page. One over HTTP is closed and reopened in the middle of each answer. */
  channel?: Request & { replyType?: string; opening(decoy: string): Chunk[] };
  /** The page's requests for one message, in order, with what the server answers. */
  exchanges(turn: Turn): PageRequest[];
  /** The user's text in a request's body. */
  read(body: Buffer): string;
}
