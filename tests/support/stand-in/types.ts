export type Chunk = string | Uint8Array;
export type Editor = "textarea" | "input" | "prosemirror" | "quill" | "lexical";

/** A function gets the message that it answers. */
export type ScriptedAnswer = string | ((message: string) => string);

export interface Turn {
  /** Differs for each turn of a conversation. */
  id: string;
  /** What the page's editor held. Empty for a message that is only a file. */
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

/** HTML for a site's upload. A preview has the slots `name` and `remove`, and its `img` gets a source. */
export interface UploadWidget extends Record<"tray" | "inputs" | "busy" | "ready" | "failed", string> {
  /** Controls to press, one after the other, before there are inputs. */
  menu?: string[];
  takesPaste?: boolean;
  /** A longer text becomes a file when it is pasted. */
  longestPaste?: number;
  /** The button while a file is going up. Without one, Send goes without the file. */
  waiting?: string;
  /** Files go up only when Send is pressed. */
  atSend?: boolean;
}

/** What a site does to the text in its editor. */
export interface Quirks {
  /** What is over stays in the editor, and is not sent. */
  cutsAt?: number;
  /** ProseMirror sends escaped Markdown, but for the text in a span with this attribute. */
  literalAttribute?: string;
  /** Lexical drops the line ends of inserted text, and keeps those of a paste. */
  losesLineEnds?: boolean;
  /** After an answer the editor is read-only for so long, and is then replaced. */
  frozenMs?: number;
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
  quirks?: Quirks;
  upload?: UploadWidget;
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
