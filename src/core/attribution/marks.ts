// The messages on a page, reduced to what tells one conversation from another.

/** The first and last letters of a message. Sites change its white space and punctuation as they draw it. */
export interface Mark {
  head: string;
  tail: string;
}

/** The last few messages of each side, oldest first. */
export interface Shown {
  user: Mark[];
  assistant: Mark[];
}

export const NOTHING_SHOWN: Shown = { user: [], assistant: [] };

const MARK_LETTERS = 64;

export function lettersOf(text: string): string {
  return text.replace(/```\w+|[^\p{L}\p{N}]/gu, "");
}

/** Leaves out what we put in front of a message, which a page may show only after a reload. */
export function markOf(text: string): Mark | null {
  const own = lettersOf(text)
    .split(/CHATPLUS(?:INJECTION|TOOLRESULT)END/)
    .findLast(Boolean);
  if (!own || own.startsWith("CHATPLUSINJECTIONBEGIN")) return null;
  const letters = own.replace(/CHATPLUS[A-Z]+?(?:BEGIN|END)/g, "");
  return letters ? { head: letters.slice(0, MARK_LETTERS), tail: letters.slice(-MARK_LETTERS) } : null;
}

export function allOf({ user, assistant }: Shown): Mark[] {
  return [...user, ...assistant];
}

export function isSame(one: Mark, other: Mark | null | undefined): boolean {
  return one.head === other?.head || one.tail === other?.tail;
}

/** An answer grows at its end, and a site may put a name or its reasoning in front. */
export function isAmong(mark: Mark, marks: Mark[]): boolean {
  const within = (part: Mark, whole: Mark): boolean =>
    whole.head.startsWith(part.head) || whole.tail.endsWith(part.tail);
  return marks.some((other) => within(mark, other) || within(other, mark));
}

/** Whether `later` holds the end of `earlier`, with the same messages before it as far as both go. */
export function continues(earlier: Mark[], later: Mark[]): boolean {
  return later.some((_, end) =>
    later
      .slice(0, end + 1)
      .reverse()
      .every((mark, back) => back >= earlier.length || isSame(mark, earlier.at(-1 - back))),
  );
}
