import { isUnderWay } from "../../core/adapter/learn/lesson-view.ts";
import { withFileNotes } from "../../core/attachments/fates.ts";
import type { Addition } from "../../core/attribution/facts.ts";
import { defuse, wrapBlock } from "../../core/protocol/write.ts";
import { instructionsDue } from "../../core/turn/reminders.ts";
import { resultIn } from "../../core/turn/result-in.ts";
import { heldHere, ridesAlong, type TurnState } from "../../core/turn/state.ts";
import type { ModelNote, TabView } from "../messages/tab.ts";
import { ask, tell } from "./background.ts";
import type { Conversations } from "./conversations.ts";
import { newId } from "./ids.ts";

export interface Message {
  conversation: string;
  /** A message carries one result at most, so none rides on one that has its own. */
  takesResult: boolean;
  /** It may take the place of the message that held the instructions. */
  replacesHistory: boolean;
}

const cutNoteId = (conversation: string): string => `cut ${conversation}`;

/** Decides what the next message needs, and which way it gets in. */
export class Additions {
  /** The user asked for the instructions to be sent again. */
  requested = false;
  /** The script claims to rewrite requests, and has let one go without doing so. */
  fellBack = false;
  #ownNotes: ModelNote[] = [];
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

  /** The id of the waiting result that a message holds already. */
  resultIn(message: string): string | null {
    return resultIn(message, this.#turn().results)?.id ?? null;
  }

  /** Tells the model something with a conversation's next message. */
  addNote(conversation: string, text: string): void {
    this.#ownNotes.push({ id: newId(), conversation, text });
  }

  noteCutAnswer(conversation: string, answer: string): void {
    const add = (text: string | null): unknown =>
      text && this.#ownNotes.push({ id: cutNoteId(conversation), conversation, text });
    ask("cutAnswerNote", answer).then(add, () => undefined);
  }

  /** The site has answered a message. That also outdates the note on a cut answer, which Continue may have completed. */
  settleNotes(conversation: string, ids: string[]): void {
    const view = this.#view();
    const isOpen = ({ id }: ModelNote): boolean => !ids.includes(id) && id !== cutNoteId(conversation);
    if (!view.notes.every(isOpen)) tell("settleNotes", ids);
    view.notes = view.notes.filter(isOpen);
    this.#ownNotes = this.#ownNotes.filter(isOpen);
  }

  /** For a message that is still in the composer. */
  next(hasResult: boolean, replacesHistory = false): Addition | null {
    return this.for({
      conversation: this.#conversations.current.id,
      takesResult: !hasResult,
      replacesHistory,
    });
  }

  for({ conversation, takesResult, replacesHistory }: Message): Addition | null {
    const { active, instructions, loop, meta, notes: stored, lesson } = this.#view();
    if (!active) return null;
    // Text that went through the composer is part of the page's history, and is resent with it.
    const always = this.requested || replacesHistory || (meta?.resendsHistory === true && !this.viaComposer);
    const stale = instructionsDue(this.#conversations.briefing(conversation), instructions.fingerprint, loop);
    const told = instructions.text !== "" && (always || stale) ? instructions.fingerprint : null;
    // What waits for the conversation has no place in a test of the adapter.
    if (isUnderWay(lesson))
      return told === null
        ? null
        : { text: instructions.text, mode: "system", told, resultId: null, notes: [] };
    const result = heldHere(this.#turn()).find(
      (held) => takesResult && held.conversation === conversation && ridesAlong(held),
    );
    const due = [...stored, ...this.#ownNotes].filter((note) => note.conversation === conversation);
    const notes = due.map(({ id }) => id);
    const hidden = [told !== null && instructions.text, ...due.map(({ text }) => defuse(text))]
      .filter(Boolean)
      .join("\n\n");

    if (!result) return hidden ? { text: hidden, mode: "system", told, resultId: null, notes } : null;
    const fates = (result.files ?? []).map(({ name }) => ({ name, fate: "left-behind" as const }));
    const riding = withFileNotes(result.text, fates);
    const text = hidden ? `${wrapBlock("injection", hidden)}\n\n${riding}` : riding;
    return { text, mode: "raw", told, resultId: result.id, notes, fates };
  }
}
