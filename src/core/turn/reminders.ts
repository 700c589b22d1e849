import * as z from "zod/mini";

/** What one conversation has been told, and how much has been said in it since. */
export const briefingSchema = z.object({
  fingerprint: z.string(),
  messages: z.number(),
  characters: z.number(),
});
export type Briefing = z.infer<typeof briefingSchema>;

export interface ReminderLimits {
  remindAfterMessages: number;
  remindAfterCharacters: number;
}

export function instructionsDue(
  briefing: Briefing | null,
  fingerprint: string,
  limits: ReminderLimits,
): boolean {
  return (
    briefing === null ||
    briefing.fingerprint !== fingerprint ||
    briefing.messages >= limits.remindAfterMessages ||
    briefing.characters >= limits.remindAfterCharacters
  );
}

/** Counts a message that the site accepted. `told` is the fingerprint of the instructions in it, if any. */
export function afterMessage(
  briefing: Briefing | null,
  told: string | null,
  characters: number,
): Briefing | null {
  const before = told === null ? briefing : { fingerprint: told, messages: 0, characters: 0 };
  return before && { ...before, messages: before.messages + 1, characters: before.characters + characters };
}
