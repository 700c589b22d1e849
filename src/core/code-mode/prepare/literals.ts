import type { AnyNode, Expression, Program, TemplateLiteral } from "acorn";
import { ancestor } from "acorn-walk";
import { clip } from "../../lib/clip.ts";
import { findBadEscape } from "./escapes.ts";
import { type Refusal, USE_A_SECTION, unknownText } from "./refusal.ts";
import { isNamedPath } from "./windows-paths.ts";

export interface BlockFacts {
  code: string;
  program: Program;
  bound: Set<string>;
  textNames: string[];
  stateKeys: string[];
}

export const BARE_BACKTICK = "A backtick inside a template literal ends it.";
const ARITHMETIC = /^(?:[-*/%|&^]|\*\*|<<|>>>?)$/;

function changed(offset: number, cause: string, otherFix = ""): Refusal {
  const message = `JavaScript would change this text before any tool got it: ${cause}.`;
  return { name: "EscapeError", message, offset, fix: `${USE_A_SECTION} ${otherFix}`.trimEnd() };
}

function checkEscapes(start: number, raw: string, quote: string, ancestors: AnyNode[]): Refusal | undefined {
  const bad = findBadEscape({ raw, quote, isPath: raw.includes("\\") && isNamedPath(ancestors) });
  return (
    bad &&
    changed(start + 1 + bad.index, bad.cause, "In a short string, double each backslash that should stay.")
  );
}

/** `${1}` and `${HOME}` belong to the text's own language. So does `${URL}`, though it is a global here. */
function checkSubstitution(node: Expression, { code, bound, stateKeys }: BlockFacts): Refusal | undefined {
  const shown = `\${${clip(code.slice(node.start, node.end), 60)}}`;
  if (node.type === "Literal" && typeof node.value === "number") {
    return changed(node.start, `${shown} in a template literal would become ${node.value}`);
  }
  if (node.type !== "Identifier" || bound.has(node.name) || /^(?:undefined|NaN|Infinity)$/.test(node.name))
    return;
  if (code.includes(`globalThis.${node.name}`)) return;
  const earlier = /^[A-Z]/.test(node.name)
    ? ""
    : ` If you meant a variable of an earlier block: define it here, and set state.${node.name} to keep it.`;
  return {
    name: "ReferenceError",
    message: `${shown} in a template literal is read as JavaScript, and this block defines no ${node.name}.`,
    offset: node.start,
    fix: stateKeys.includes(node.name) ? `Write state.${node.name}.` : USE_A_SECTION + earlier,
  };
}

function checkTemplate(node: TemplateLiteral, ancestors: AnyNode[], facts: BlockFacts): Refusal | undefined {
  const parent = ancestors.at(-2);
  const tag = parent?.type === "TaggedTemplateExpression" && parent.quasi === node ? parent.tag : undefined;
  if (tag && facts.code.slice(tag.start, tag.end) !== "String.raw") return undefined;
  const raw = node.quasis.reduce(
    (text, { start, end }) => text.padEnd(start - node.start - 1, "X") + facts.code.slice(start, end),
    "",
  );
  const kept = tag ? raw.search(/(?<!\\)(?:\\\\)*\\(?:`|\$\{)/) : -1;
  if (kept >= 0) return changed(node.start + 1 + kept, "String.raw would keep the backslash before ` or ${");
  return (
    (tag ? undefined : checkEscapes(node.start, raw, "`", ancestors)) ??
    node.expressions.map((expression) => checkSubstitution(expression, facts)).find(Boolean)
  );
}

function startsWithTemplate(node: AnyNode): boolean {
  if (node.type === "MemberExpression") return startsWithTemplate(node.object);
  if (node.type === "CallExpression") return startsWithTemplate(node.callee);
  return node.type === "TemplateLiteral" || node.type === "TaggedTemplateExpression";
}

/** The first place where code that parses would hand on other text than the model wrote. */
export function checkLiterals(facts: BlockFacts): Refusal | undefined {
  const { code, program, bound, textNames } = facts;
  const refusals: (Refusal | undefined)[] = [];
  const endedEarly = (offset: number): number =>
    refusals.push({ name: "SyntaxError", message: BARE_BACKTICK, offset, fix: USE_A_SECTION });
  ancestor(program, {
    Literal({ value, start, end }, _state, ancestors): void {
      if (typeof value !== "string") return;
      refusals.push(checkEscapes(start, code.slice(start + 1, end - 1), code.charAt(start), ancestors));
      const name = /^(?:\$\{)?texts\.(\w+)\}?$/.exec(value)?.[1];
      if (!name || !textNames.includes(name)) return;
      const message = `In quotes, texts.${name} is only those letters.`;
      refusals.push({ name: "TextSectionError", message, offset: start, fix: "Leave out the quotes." });
    },
    TemplateLiteral: (node, _state, ancestors): void =>
      void refusals.push(checkTemplate(node, ancestors, facts)),
    TaggedTemplateExpression({ tag }): void {
      if (startsWithTemplate(tag)) endedEarly(tag.start);
    },
    BinaryExpression({ left, operator, right }): void {
      const joinsTemplates =
        startsWithTemplate(left) && left.type === "TemplateLiteral" && startsWithTemplate(right);
      if (joinsTemplates && ARITHMETIC.test(operator)) endedEarly(left.end);
    },
    MemberExpression({ object, property, computed, start }): void {
      if (object.type !== "Identifier" || object.name !== "texts" || bound.has("texts")) return;
      const name =
        property.type === "Literal" ? property.value : !computed && code.slice(property.start, property.end);
      if (typeof name !== "string" || textNames.includes(name)) return;
      refusals.push({ ...unknownText(name, textNames), offset: start });
    },
  });
  return refusals
    .filter((refusal) => refusal !== undefined)
    .sort((a, b) => (a.offset ?? 0) - (b.offset ?? 0))[0];
}
