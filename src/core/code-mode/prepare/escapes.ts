import { findLostSeparator } from "./windows-paths.ts";

export interface LiteralSource {
  /** Between the quotes. In a template, each `${…}` is filled with letters. */
  raw: string;
  quote: string;
  isPath: boolean;
}

export interface BadEscape {
  index: number;
  cause: string;
}

const ESCAPE = /\\[\s\S]/gu;
/** LaTeX commands that start like an escape, and whose rest is no word. */
const LATEX =
  /\\(?:t(?:heta|imes|ilde|riangle|ableofcontents|frac|herefore|ext(?:bf|it|tt|rm|sf|sc|color|width))|n(?:abla|eq|otin|oindent|ew(?:line|page|command|theorem))|r(?:ight(?:arrow)?|angle|floor|ceil|enewcommand))(?![a-z])|\\(?:text|title|ref)\{/y;
const SHORT_LATEX = /\\(?:to|top|tau|tanh?|nu|ne|neg|not|rho)(?![a-z])[^$\n]{0,80}\$/y;
const INNER_STRING = /"(?:[^"\\\n]|\\.){0,2000}"|(?<![\p{L}\d])[rfb]?'(?:[^'\\\n]|\\.){0,2000}'/gu;
const CONTROLS: Record<string, string> = {
  n: "a line break",
  r: "a carriage return",
  t: "a tab",
  b: "a backspace",
  f: "a form feed",
  v: "a vertical tab",
  0: "a NUL",
};

function becomes(letter: string): string {
  const control = CONTROLS[letter] ?? (/[1-7]/.test(letter) ? "a control character" : undefined);
  return `\\${letter} would ${control ? `become ${control}` : "lose its backslash"}`;
}

function isMeant(letter: string, index: number, { raw, quote }: LiteralSource): boolean {
  const [before, after] = [raw.slice(Math.max(0, index - 80), index), raw.slice(index + 2, index + 6)];
  const startsHere = (pattern: RegExp): boolean => Object.assign(pattern, { lastIndex: index }).test(raw);
  if ("nrt".includes(letter)) {
    const inFormula =
      before
        .split(/\n|\\n/)
        .at(-1)
        ?.split("$").length === 2;
    return !startsHere(LATEX) && !(inFormula && startsHere(SHORT_LATEX));
  }
  if ("fv".includes(letter)) return !/^[a-z]/.test(after);
  if (letter === "b") return /^(?:$|\s|\\[^dswDSW])/.test(after) && !/(?<!\\)[\w)\]+]$/.test(before);
  if (letter === "0") return !/^\d/.test(after) || after.startsWith("33");
  if (letter === "$") return quote === "`" || after.startsWith("{");
  // The shell's way to put a quote into a quoted word.
  if (letter === "'") return quote === "'" || !(/(?<!\\)'$/.test(before) && after.startsWith("'"));
  if (letter === "{") return before.endsWith("$");
  if (letter === "}") return /\$\\?\{[^}]*$/.test(before);
  // A backslash that only keeps a template from starting with a line break is an idiom.
  if (/[\r\n]/.test(letter)) return quote !== "`" || index === 0;
  return '\\/"`ux'.includes(letter);
}

/** Source code in a literal has strings of its own, whose escapes are for that language to read. */
function findInnerEscape({ raw, quote }: LiteralSource): BadEscape | undefined {
  const isDocument = quote === "`" && raw.includes("\n");
  for (const { 0: inner, index: start } of raw.matchAll(INNER_STRING)) {
    if (/(?<!\\)(?:\\\\)*\\$/.test(raw.slice(Math.max(0, start - 9), start))) continue;
    for (const { 0: found, index } of inner.matchAll(ESCAPE)) {
      const letter = found.slice(1);
      if (letter === inner.at(-1) || (isDocument && "nrt0".includes(letter))) {
        return { index: start + index, cause: `inside the text's own quotes, ${becomes(letter)}` };
      }
    }
  }
  return undefined;
}

/** The first backslash that JavaScript would read otherwise than the model means it. */
export function findBadEscape(source: LiteralSource): BadEscape | undefined {
  const { raw, isPath } = source;
  if (!raw.includes("\\")) return undefined;
  for (const { 0: found, index } of raw.matchAll(ESCAPE)) {
    const letter = found.slice(1);
    if (isMeant(letter, index, source)) continue;
    const atLineEnd = /[\r\n]/.test(letter);
    return { index, cause: atLineEnd ? "a backslash at a line's end would join two lines" : becomes(letter) };
  }
  const index = findLostSeparator(raw, isPath);
  if (index === undefined) return findInnerEscape(source);
  return { index, cause: `in this path, ${becomes(raw.charAt(index + 1))}` };
}
