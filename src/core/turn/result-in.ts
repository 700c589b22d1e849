import { lettersOf } from "../attribution/marks.ts";
import type { Result } from "./state.ts";

const MARKERS = /CHATPLUSTOOLRESULT(?:BEGIN|END)/g;

/** The result that a message holds, however it got there: filled in by us, pasted by hand, or sent again by the page. */
export function resultIn(message: string, results: Result[]): Result | undefined {
  const letters = results.length > 0 ? lettersOf(message) : "";
  return results.find(({ text }) => letters.includes(lettersOf(text).replace(MARKERS, "")));
}
