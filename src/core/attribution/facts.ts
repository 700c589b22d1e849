// What the content runtime observes. It draws no conclusion itself.

import type { FileFate } from "../attachments/fates.ts";
import type { InjectionMode } from "../protocol/write.ts";
import type { Address } from "./address.ts";
import type { Mark, Shown } from "./marks.ts";

/** What goes in front of a message. */
export interface Addition {
  text: string;
  mode: InjectionMode;
  /** The fingerprint of the instructions in it, if any. */
  told: string | null;
  /** The kept result in it, if any. */
  resultId: string | null;
  /** The ids of the notes for the model in it. */
  notes: string[];
  /** Those of the result's files, which cannot ride on a message. */
  fates?: FileFate[];
}

/** A press of Send, which the request that it causes then claims. */
export interface Press {
  text: string;
  byUser: boolean;
  /** It was made in an editor other than the page's composer, so it may change an earlier message. */
  inPlace?: boolean;
  /** What was put into the composer in front of the text. */
  added: Addition | null;
  /** The result that the text itself holds. */
  resultId: string | null;
}

/** A conversation keeps its id while its address changes. */
export interface Conversation {
  id: string;
  address: Address;
  /** It began in this tab, at a new chat's address. */
  bornHere: boolean;
  sends: number;
  answers: number;
  /** Its newest messages, as the page last showed them. */
  shown: Shown;
  /** Every message that it is known to have, as far back as is kept. */
  seen: Mark[];
}

/** `touch` is any click or key outside the composer. `leave` is a link, Back, or a click that changed the address. */
export type Action = "touch" | "control" | "stop" | "leave";

/** `lapsed`: we stopped waiting, but a channel may yet bring a block. */
export type SendStage = "waiting" | "lapsed" | "closed";

export type Fact =
  | { type: "address"; address: Address }
  | { type: "shown"; shown: Shown }
  /** `target` is the address key of a link. */
  | { type: "acted"; action: Action; target?: string }
  | { type: "pressed"; press: Press }
  /** The user ran a block from its card. */
  | { type: "ran" }
  /** The id in the address stands in the traffic of the conversation that was on screen before. */
  | { type: "mentioned" }
  /** The stored id of the conversation at an address. */
  | { type: "recalled"; key: string; id: string }
  /** Conversations without an address of their own, from an earlier page in this tab. */
  | { type: "restored"; conversations: Conversation[] }
  | { type: "requested"; id: string; path: string; carriesPress: boolean }
  | { type: "streaming" | "ended"; id: string }
  /** The request asks the model for an answer: by the adapter's word if `recognised`, else by how it looks. */
  | { type: "identified"; id: string; recognised: boolean; text: string | null }
  | { type: "answered"; sendId: string; stage: SendStage; text: string; refused: boolean }
  /** An answer came after all, for a send that had lapsed. */
  | { type: "revived"; sendId: string };
