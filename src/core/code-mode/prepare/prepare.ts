import { transform } from "sucrase";
import { returnLastValue } from "./last-value.ts";
import { parseBlock, type SyntaxProblem, toSyntaxProblem } from "./parse.ts";
import { straightenQuotes } from "./quotes.ts";

export type Prepared = { body: string; repairs: string[] } | { problem: SyntaxProblem };

/** Keeps every line where it was. */
function stripTypes(code: string): string {
  return transform(code, { transforms: ["typescript"], disableESTransforms: true, keepUnusedImports: true })
    .code;
}

const REPAIRS = [
  { repair: straightenQuotes, note: "curly quotes around strings were straightened" },
  { repair: stripTypes, note: "TypeScript types were stripped" },
];

/** Code that parses is never repaired. Other code gets one repair after another, until it parses. */
export function prepare(original: string): Prepared {
  const repairs: string[] = [];
  const problems: SyntaxProblem[] = [];
  let code = original;
  for (const { repair, note } of [{ repair: String, note: "" }, ...REPAIRS]) {
    try {
      const repaired = repair(code);
      if (repaired !== code) repairs.push(note);
      code = repaired;
      return { body: returnLastValue(code, parseBlock(code)), repairs };
    } catch (error) {
      problems.push(toSyntaxProblem(error));
    }
  }
  // The attempt that got furthest stopped at the real mistake, and not at something that can be repaired.
  return { problem: problems.reduce((furthest, next) => (next.line > furthest.line ? next : furthest)) };
}
