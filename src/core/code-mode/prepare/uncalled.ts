import type { AnyNode, Function as FunctionNode, Program } from "acorn";
import type { Names } from "./names.ts";
import type { Refusal } from "./refusal.ts";

type Statement = Program["body"][number];

/** Other products hand these to the function that a model writes. */
const GIVEN = /^(?:tools|toolDocs|texts|state|resources|results|console|sleep)$/;

function asFunction(node: AnyNode | null | undefined): FunctionNode | undefined {
  const isFunction = node?.type === "ArrowFunctionExpression" || node?.type === "FunctionExpression";
  return isFunction ? node : undefined;
}

function definedBy(statement: Statement): [name: string, definition: FunctionNode][] {
  if (statement.type === "FunctionDeclaration") return [[statement.id.name, statement]];
  if (statement.type !== "VariableDeclaration") return [];
  return statement.declarations.flatMap(({ id, init }) => {
    const definition = asFunction(init);
    return definition && id.type === "Identifier" ? [[id.name, definition]] : [];
  });
}

/** Undefined if the function needs something that only the model could give it. */
function argumentsFor({ params }: FunctionNode): string | undefined {
  const args = params.map((param) => {
    if (param.type === "Identifier") return GIVEN.test(param.name) ? param.name : undefined;
    if (param.type === "AssignmentPattern") return "undefined";
    if (param.type !== "ObjectPattern") return undefined;
    const keys = param.properties.map((one) =>
      one.type === "Property" && "name" in one.key ? one.key.name : "",
    );
    return keys.every((key) => GIVEN.test(key)) ? "globalThis" : undefined;
  });
  return args.includes(undefined) ? undefined : args.join(", ");
}

function neverCalled(offset: number): Refusal {
  const fix = "Call it with its arguments, or write its statements at the top level, where await works.";
  return {
    name: "NeverCalled",
    message: "The block only defines a function, and never calls it.",
    offset,
    fix,
  };
}

/** A block that is only a function, or ends by naming one, is meant to run it. Lines stay put. */
export function callLoneFunction(code: string, program: Program, { reads }: Names): string | Refusal {
  const body = program.body.filter(
    (one) => one.type !== "EmptyStatement" && !("directive" in one && one.directive),
  );
  const defined = body.flatMap(definedBy);
  const last = body.at(-1);
  const value =
    last?.type === "ExpressionStatement"
      ? last.expression
      : last?.type === "ReturnStatement" && last.argument;
  if (value) {
    const named =
      value.type === "Identifier" ? defined.find(([name]) => name === value.name)?.[1] : undefined;
    const definition = asFunction(value) ?? named;
    if (!definition) return code;
    const args = argumentsFor(definition);
    if (args === undefined) return neverCalled(value.start);
    const call = `void 0, await (${code.slice(value.start, value.end)})(${args})`;
    return code.slice(0, value.start) + call + code.slice(value.end);
  }

  // Where the block does something by itself, a function without a caller is a spare helper.
  const isInert = (one: Statement): boolean =>
    definedBy(one).length > 0 ||
    one.type === "ClassDeclaration" ||
    (one.type === "VariableDeclaration" && !/\bawait\b|\btools\./.test(code.slice(one.start, one.end)));
  const unused = defined.filter(([name, { start, end }]) =>
    (reads.get(name) ?? []).every((at) => start <= at && at < end),
  );
  const [first] = unused;
  if (!first || !body.every(isInert)) return code;
  const entry = unused.length === 1 ? first : unused.find(([name]) => name === "main");
  const args = entry && argumentsFor(entry[1]);
  return entry && args !== undefined ? `${code}\n;${entry[0]}(${args})` : neverCalled(first[1].start);
}
