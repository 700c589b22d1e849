import { tokenizer, tokTypes } from "acorn";
import { BARE_BACKTICK } from "./literals.ts";
import { PARSE_OPTIONS, type SyntaxProblem } from "./parse.ts";
import { sectionForm, USE_A_SECTION } from "./refusal.ts";

export const NO_MODULES =
  "A block has no import, export or require. Reach files and everything else through tools.";
export const NOT_PYTHON =
  "A block is JavaScript, not Python: write console.log or return, true, false, null, x.length and // comments.";

const PYTHON_LINE =
  /^\s*(?:#(?!!)|(?:async )?def \w+\(|(?:for \w[\w, ]* in|if|elif|while|with|except)\b.*:\s*$|(?:else|try):|from [\w.]+ import |import [\w., ]+$)|\bf["']|\[.+ for \w+ in |"""/;

/** Whether the mistake stands in a `${…}`, or just behind a template that seemed to end. */
function placeAmongTemplates(code: string, offset: number): "substitution" | "after" | undefined {
  const braces: boolean[] = [];
  let lastBacktick = -1;
  try {
    for (const { type, start } of tokenizer(code, PARSE_OPTIONS)) {
      if (start >= offset) break;
      if (type === tokTypes.braceL || type === tokTypes.dollarBraceL)
        braces.push(type === tokTypes.dollarBraceL);
      else if (type === tokTypes.braceR) braces.pop();
      else if (type === tokTypes.backQuote) lastBacktick = start;
    }
  } catch {
    // The tokens up to the mistake are all that is needed.
  }
  if (braces.includes(true)) return "substitution";
  const since = code.slice(lastBacktick + 1, offset);
  // Code goes on after a template with a comma, a bracket or the like. Text goes on with anything.
  return lastBacktick >= 0 && !/^\s*[,;)\]}]|\n\s*\n/.test(since) && since.length < 200 ? "after" : undefined;
}

/** What most likely went wrong in code that does not parse. */
export function adviseOnSyntax(code: string, { message, line }: SyntaxProblem, offset: number): string {
  if (/escape sequence|Octal literal in|Invalid escape/i.test(message)) {
    return `A backslash in a string starts an escape. ${USE_A_SECTION} In a short string, double each backslash.`;
  }
  const stray = code.search(/^[ \t]*(?:```|\[CHAT_PLUS_)/m);
  if (stray >= 0 && stray <= offset && code.slice(0, stray).split("`").length % 2 === 1) {
    return `Between its two markers a block has one fence of code, and no prose. For raw text: ${sectionForm()}.`;
  }
  const place = placeAmongTemplates(code, offset);
  if (place === "substitution") return `In a template literal, \${ starts JavaScript. ${USE_A_SECTION}`;
  if (place === "after" || /^Unterminated template/.test(message)) return `${BARE_BACKTICK} ${USE_A_SECTION}`;
  if (
    code
      .split("\n", line)
      .slice(-2)
      .some((text) => PYTHON_LINE.test(text.slice(0, 400)))
  )
    return NOT_PYTHON;
  if (/^(?:'import' and 'export'|Cannot use 'import)/.test(message)) return NO_MODULES;
  if (/^Unterminated string/.test(message))
    return `A string in quotes must end on its line. ${USE_A_SECTION}`;
  return "Send the whole block again, as valid JavaScript.";
}
