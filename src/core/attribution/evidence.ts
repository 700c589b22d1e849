// What the messages on a page say about one conversation.
import type { Conversation } from "./facts.ts";
import { allOf, continues, isAmong, isSame, type Mark, type Shown } from "./marks.ts";

const KEPT_MARKS = 100;

export function isBlank(shown: Shown): boolean {
  return allOf(shown).length === 0;
}

export function withSeen(conversation: Conversation, marks: Mark[]): Conversation {
  const isKnown = (mark: Mark): boolean => marks.some((other) => isSame(mark, other));
  return {
    ...conversation,
    seen: [...conversation.seen.filter((mark) => !isKnown(mark)), ...marks].slice(-KEPT_MARKS),
  };
}

export function withShown(conversation: Conversation, shown: Shown): Conversation {
  return { ...withSeen(conversation, allOf(shown)), shown };
}

export function overlaps({ seen }: Conversation, shown: Shown): boolean {
  return allOf(shown).some((mark) => isAmong(mark, seen));
}

/** Nothing on the page is new to it, as when a virtual list is scrolled back. */
export function knowsAll({ seen }: Conversation, shown: Shown): boolean {
  return allOf(shown).every((mark) => isAmong(mark, seen));
}

/** Enough to take a page for it again. Many chats begin with the same words, so the answer must be its own too. */
export function resembles({ seen, answers }: Conversation, shown: Shown): boolean {
  const answer = shown.assistant.at(-1);
  const hasAnswer = answer ? isAmong(answer, seen) : answers === 0 && shown.user.length > 0;
  return hasAnswer && shown.user.every((mark) => isAmong(mark, seen));
}

/** The page goes on from where it last stood. `answer` is one that was complete then, and must still be there. */
export function goesOn(conversation: Conversation, shown: Shown, answer: Mark | null): boolean {
  const { user } = conversation.shown;
  if (answer && !isAmong(answer, shown.assistant)) return false;
  if (user.length > 0) return continues(user, shown.user);
  return shown.user.length === 0 || overlaps(conversation, { ...shown, assistant: [] });
}
