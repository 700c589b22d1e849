import { type Program, parse } from "acorn";
import { NoticeError, notice } from "../i18n/notice.ts";

function parseBody(script: string): Program {
  try {
    return parse(script, { ecmaVersion: "latest", allowReturnOutsideFunction: true });
  } catch (error) {
    const { message, loc } = error as SyntaxError & { loc?: { line: number } };
    throw new NoticeError(notice("adapterSyntax", loc?.line ?? 1, message.replace(/ \(\d+:\d+\)$/, "")));
  }
}

/** JavaScript never reaches a `const` after the `return`, which the contract allows, so the return moves last. */
export function returningLast(script: string): string {
  const { body } = parseBody(script);
  const index = body.findIndex(({ type }) => type === "ReturnStatement");
  const statement = body[index];
  const declaresLater = body
    .slice(index)
    .some(({ type }) => type === "VariableDeclaration" || type === "ClassDeclaration");
  if (statement?.type !== "ReturnStatement" || !declaresLater) return script;
  const before = script.slice(0, statement.start);
  const returning = script.slice(statement.start, statement.end);
  return `${before}const __adapter = () => {${returning}};${script.slice(statement.end)}\nreturn __adapter();`;
}

/** The script as global code for the sandbox. Every line keeps its number. */
export function prepareScript(script: string): string {
  return `__install(function () {${returningLast(script)}\n});`;
}
