import { type InjectionMode, wrapBlock } from "../../core/protocol/write.ts";
import { instructionsDue } from "../../core/turn/reminders.ts";
import { heldHere, ridesAlong, type TurnState } from "../../core/turn/state.ts";
import type { TabView } from "../messages/tab.ts";
import type { Conversations } from "./conversations.ts";

/** What goes in front of the next message. */
export interface Addition {
  text: string;
  mode: InjectionMode;
  /** The fingerprint of the instructions in it, if any. */
  told: string | null;
  /** The kept result in it, if any. */
  resultId: string | null;
}

/** Decides what the next message needs, and which way it gets in. */
export class Additions {
  /** The user asked for the instructions to be sent again. */
  requested = false;
  /** The script claims to rewrite requests, and has let one go without doing so. */
  fellBack = false;
  readonly #view: () => TabView;
  readonly #turn: () => TurnState;
  readonly #conversations: Conversations;

  constructor(view: () => TabView, turn: () => TurnState, conversations: Conversations) {
    this.#view = view;
    this.#turn = turn;
    this.#conversations = conversations;
  }

  get composerOnly(): boolean {
    return this.#view().meta?.capabilities?.requestInjection?.startsWith("dom") ?? false;
  }

  get viaComposer(): boolean {
    return this.composerOnly || this.fellBack;
  }

  /** A message carries one result at most, so none rides on one that has its own. */
  next(hasResult: boolean): Addition | null {
    this.#conversations.sync();
    const { active, instructions, loop, meta } = this.#view();
    if (!active) return null;
    // Text that went through the composer is part of the page's history, and is resent with it.
    const always = this.requested || (meta?.resendsHistory === true && !this.viaComposer);
    const stale = instructionsDue(this.#conversations.current.briefing, instructions.fingerprint, loop);
    const told = instructions.text !== "" && (always || stale) ? instructions.fingerprint : null;
    const result = hasResult ? undefined : heldHere(this.#turn()).find(ridesAlong);

    if (!result)
      return told === null ? null : { text: instructions.text, mode: "system", told, resultId: null };
    const text =
      told === null ? result.text : `${wrapBlock("injection", instructions.text)}\n\n${result.text}`;
    return { text, mode: "raw", told, resultId: result.id };
  }
}
