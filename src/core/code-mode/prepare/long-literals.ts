import type { Literal, Program } from "acorn";
import { ancestor } from "acorn-walk";
import { isLongInteger } from "../../mcp/exact-json.ts";

/** Makes each long id a BigInt, as it is in a result. One that is calculated with stays a number. */
export function keepLongLiterals(code: string, program: Program): string {
  const ends: number[] = [];
  const isLong = ({ value, raw = "" }: Literal): boolean => {
    const digits = raw.replaceAll("_", "");
    return typeof value === "number" && /^\d+$/.test(digits) && isLongInteger(digits);
  };
  ancestor(program, {
    Property({ key, computed }): void {
      if (!computed && key.type === "Literal" && isLong(key)) ends.push(key.end);
    },
    Literal(node, _state, ancestors): void {
      if (!isLong(node)) return;
      const parent = ancestors.slice(0, -1).findLast(({ type }) => type !== "UnaryExpression");
      const isOperand =
        (parent?.type === "BinaryExpression" && /^(?:[-*/%]|\*\*)$/.test(parent.operator)) ||
        (parent?.type === "CallExpression" && code.startsWith("Math.", parent.start));
      if (!isOperand) ends.push(node.end);
    },
  });
  return ends.sort((a, b) => b - a).reduce((text, end) => `${text.slice(0, end)}n${text.slice(end)}`, code);
}
