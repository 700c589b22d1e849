import type { Expression, Program } from "acorn";

type Statement = Program["body"][number];

/** The expressions that the block may end on. Storing something, as in `state.rows = rows`, is not showing it. */
function finalExpressions(statement: Statement | null | undefined): Statement[] {
  switch (statement?.type) {
    case "ExpressionStatement":
      return storesProperty(statement.expression) ? [] : [statement];
    case "BlockStatement":
      return finalExpressions(lastToRun(statement.body));
    case "IfStatement":
      return [statement.consequent, statement.alternate].flatMap(finalExpressions);
    case "TryStatement":
      return [statement.block, statement.handler?.body].flatMap(finalExpressions);
    default:
      return [];
  }
}

function storesProperty(expression: Expression): boolean {
  return expression.type === "AssignmentExpression" && expression.left.type === "MemberExpression";
}

function lastToRun(statements: Statement[]): Statement | undefined {
  return statements.findLast(({ type }) => type !== "FunctionDeclaration" && type !== "EmptyStatement");
}

/** Makes a block that runs off its end give its last value, which also awaits a closing `main()`. Lines stay put. */
export function returnLastValue(code: string, program: Program): string {
  return finalExpressions(lastToRun(program.body)).reduceRight((text, { start, end }) => {
    const expression = text.slice(start, end).replace(/;$/, "");
    return `${text.slice(0, start)}return await (${expression});${text.slice(end)}`;
  }, code);
}
