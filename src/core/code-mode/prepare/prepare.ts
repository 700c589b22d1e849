import type { Program } from "acorn";
import { transform } from "sucrase";
import { splitBlock, type TextSection } from "../../protocol/sections.ts";
import { returnLastValue } from "./last-value.ts";
import { checkLiterals } from "./literals.ts";
import { keepLongLiterals } from "./long-literals.ts";
import { namesIn } from "./names.ts";
import { parseBlock, type SyntaxProblem, toSyntaxProblem } from "./parse.ts";
import { straightenQuotes } from "./quotes.ts";
import { type Refusal, refuseSection } from "./refusal.ts";
import { adviseOnSyntax } from "./syntax-advice.ts";
import { callLoneFunction } from "./uncalled.ts";

/** `code` is what an error's line is quoted from. */
export type Prepared = { code: string } & (
  | { body: string; sections: TextSection[]; notes: string[] }
  | { refusal: Refusal }
);

/** Keeps every line where it was. */
function stripTypes(code: string): string {
  return transform(code, { transforms: ["typescript"], disableESTransforms: true, keepUnusedImports: true })
    .code;
}

function nameFunction(code: string): string {
  return code.replace(/^((?:\s*\/\/.*\n)*\s*(?:async\s+)?function)\s*\(/, "$1 main(");
}

const REPAIRS = [
  { repair: straightenQuotes, note: "curly quotes around strings were straightened" },
  { repair: nameFunction, note: "its function was given a name" },
  { repair: stripTypes, note: "TypeScript types were stripped" },
];

/** Code that parses is never repaired. Other code gets one repair after another, until it parses. */
function parseWithRepairs(
  original: string,
): { code: string; program: Program; repairs: string[] } | SyntaxProblem {
  const repairs: string[] = [];
  const problems: SyntaxProblem[] = [];
  let code = original;
  for (const { repair, note } of [{ repair: String, note: "" }, ...REPAIRS]) {
    try {
      const repaired = repair(code);
      if (repaired !== code) repairs.push(note);
      code = repaired;
      return { code, program: parseBlock(code), repairs };
    } catch (error) {
      problems.push(toSyntaxProblem(error));
    }
  }
  // The attempt that got furthest stopped at the real mistake, and not at something that can be repaired.
  return problems.reduce((furthest, next) => (next.line > furthest.line ? next : furthest));
}

function refuseSyntax(code: string, problem: SyntaxProblem): Refusal {
  const before = code.split("\n", problem.line - 1).reduce((sum, line) => sum + line.length + 1, 0);
  const offset = before + problem.column;
  return {
    name: "SyntaxError",
    message: problem.message,
    offset,
    fix: adviseOnSyntax(code, problem, offset),
  };
}

function notesOn({ name, text }: TextSection, code: string): string[] {
  if (!code.includes(name) && !/\btexts\b(?!\.)/.test(code)) return [`The code does not use texts.${name}.`];
  if ((text.match(/^ {0,3}```(?!`)/gm)?.length ?? 0) % 2 === 0) return [];
  return [
    `texts.${name} has a fence without its partner. A section's own last fence is not part of its text.`,
  ];
}

function prepareCode(written: string, sections: TextSection[], stateKeys: string[]): Prepared {
  const parsed = parseWithRepairs(written);
  if (!("program" in parsed)) return { code: written, refusal: refuseSyntax(written, parsed) };
  const { code, program, repairs } = parsed;
  const names = namesIn(program);
  const textNames = sections.map(({ name }) => name);
  const called =
    checkLiterals({ code, program, bound: names.bound, textNames, stateKeys }) ??
    callLoneFunction(code, program, names);
  if (typeof called !== "string") return { code, refusal: called };

  const parse = (text: string): Program => (text === code ? program : parseBlock(text));
  const exact = /\d{3}[\d_]{13}/.test(called) ? keepLongLiterals(called, parse(called)) : called;
  const notes = sections.flatMap((section) => notesOn(section, code));
  if (repairs.length > 0) notes.unshift(`The code did not parse as written, so ${repairs.join(" and ")}.`);
  return { code: written, body: returnLastValue(exact, parse(exact)), sections, notes };
}

/** The body of the function to run, or why none of the block may. */
export function prepare(block: string, stateKeys: string[]): Prepared {
  const { code, sections, problem } = splitBlock(block);
  if (problem) return { code, refusal: refuseSection(problem) };
  try {
    return prepareCode(code, sections, stateKeys);
  } catch (error) {
    // A tree that the parser could build may still be too deep to walk.
    return { code, refusal: refuseSyntax(code, toSyntaxProblem(error)) };
  }
}
