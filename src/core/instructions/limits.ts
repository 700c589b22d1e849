import { MAX_RESULT_CHARACTERS } from "../settings/schema.ts";

export interface SiteLimits {
  /** The most characters that the site takes in one message, where its adapter says. */
  composerLimit?: number | null;
  /** The user's own limit for a result. */
  resultCharacters?: number;
}

const UNDECLARED_RESULT = 24_000;
const MAX_INSTRUCTIONS = 48_000;
/** The markers around the instructions, and the blank line after them. */
const JOINT = 100;

/** Instructions keep within `usual`. Only the user's own preset may take them on to `most`. */
export function instructionsRoom({ composerLimit }: SiteLimits): { usual: number; most: number } {
  if (!composerLimit) return { usual: MAX_INSTRUCTIONS, most: Number.POSITIVE_INFINITY };
  const most = Math.floor(composerLimit * 0.75) - JOINT;
  return { usual: Math.min(MAX_INSTRUCTIONS, Math.floor(composerLimit * 0.6), most), most };
}

/** How long a result's message may be. The instructions may fall due with any result, so both must fit. */
export function resultLimit({
  composerLimit,
  resultCharacters = MAX_RESULT_CHARACTERS,
  instructions,
}: SiteLimits & { instructions: string }): number {
  if (!composerLimit) return Math.min(resultCharacters, UNDECLARED_RESULT);
  const room = composerLimit - instructions.length - JOINT;
  return Math.min(resultCharacters, MAX_RESULT_CHARACTERS, Math.max(room, Math.floor(composerLimit / 4)));
}
