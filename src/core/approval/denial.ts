import { clip, oneLine } from "../lib/clip.ts";

export const MAX_REASON_CHARACTERS = 2000;

/** What the model reads. */
export function denialMessage(tool: string, reason?: string): string {
  const advice = reason
    ? `Their reason: "${clip(oneLine(reason), MAX_REASON_CHARACTERS)}"`
    : "Do not try it again unless they ask.";
  return `The user denied ${tool}, so it was not run. ${advice}`;
}

/** Whether a block's error, or a result message, is nothing worse than the user's no. */
export function endsInDenial(report: string): boolean {
  return /(?:^|^Code Mode result: error\n|\nBlock \d+ of \d+: error\n)\w+: The user denied tools\./.test(
    report,
  );
}
