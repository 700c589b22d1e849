import { type AnyNode, type Pattern, parse } from "acorn";
import { full } from "acorn-walk";

/** What can be read from a script's text. Each map gives the line of a name's first appearance. */
export interface Outline {
  /** Properties, functions and variables. */
  definitions: Map<string, number>;
  /** Names that are used and never declared. */
  globals: Map<string, number>;
  /** Such as `helpers.json.parse`. */
  helpers: Map<string, number>;
  strings: Map<string, number>;
  patterns: string[];
  metaKeys: Map<string, number>;
  /** The line of the script's own `return`. */
  returnLine?: number;
}

function lineOf(node: AnyNode): number {
  return node.loc?.start.line ?? 1;
}

function note(lines: Map<string, number>, name: string | undefined, node: AnyNode): void {
  if (name !== undefined)
    lines.set(name, Math.min(lines.get(name) ?? Number.POSITIVE_INFINITY, lineOf(node)));
}

function nameOf(node: AnyNode | null | undefined): string | undefined {
  if (node?.type === "Identifier") return node.name;
  return node?.type === "Literal" && typeof node.value === "string" ? node.value : undefined;
}

function namesIn(pattern: Pattern | null | undefined): string[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern.name];
    case "ArrayPattern":
      return pattern.elements.flatMap(namesIn);
    case "ObjectPattern":
      return pattern.properties.flatMap((part) => namesIn(part.type === "Property" ? part.value : part));
    case "AssignmentPattern":
      return namesIn(pattern.left);
    case "RestElement":
      return namesIn(pattern.argument);
    default:
      return [];
  }
}

function boundBy(node: AnyNode): string[] {
  if (node.type === "CatchClause") return namesIn(node.param);
  if (node.type === "AssignmentExpression") return namesIn(node.left);
  return [
    ...("id" in node ? namesIn(node.id) : []),
    ...("params" in node ? node.params.flatMap(namesIn) : []),
  ];
}

function dottedName(node: AnyNode): string {
  if (node.type === "MemberExpression" && !node.computed && !node.optional)
    return `${dottedName(node.object)}.${nameOf(node.property)}`;
  return node.type === "Identifier" ? node.name : "?";
}

function helperIn(node: AnyNode): string | undefined {
  return /^(?:\w+\.)?(helpers(?:\.\w+){1,2})$/.exec(dottedName(node))?.[1];
}

/** The script must parse. */
export function outlineOf(script: string): Outline {
  const program = parse(script, { ecmaVersion: "latest", allowReturnOutsideFunction: true, locations: true });
  const outline: Outline = {
    ...{ definitions: new Map(), globals: new Map(), helpers: new Map(), strings: new Map() },
    ...{ patterns: [], metaKeys: new Map() },
    returnLine: program.body.find(({ type }) => type === "ReturnStatement")?.loc?.start.line,
  };
  // Declared anywhere, or tested before use. Scopes are not told apart, so a mistake may be missed but none is made up.
  const accounted = new Set<string | undefined>(["arguments"]);

  full(program, (node) => {
    for (const name of boundBy(node)) accounted.add(name);
    if (node.type === "Identifier") note(outline.globals, node.name, node);
    else if (node.type === "UnaryExpression" && node.operator === "typeof")
      accounted.add(nameOf(node.argument) ?? helperIn(node.argument));
    else if (node.type === "IfStatement" || node.type === "ConditionalExpression")
      accounted.add(helperIn(node.test));
    else if (node.type === "LogicalExpression") accounted.add(helperIn(node.left));
    else if (node.type === "Literal" && node.regex) outline.patterns.push(node.regex.pattern);
    else if (node.type === "Literal") note(outline.strings, nameOf(node), node);
    else if (node.type === "TemplateElement") note(outline.strings, node.value.cooked ?? "", node);
    else if (node.type === "FunctionDeclaration" || node.type === "VariableDeclarator")
      note(outline.definitions, nameOf(node.id), node);
    else if (node.type === "CallExpression" && !node.optional)
      note(outline.helpers, helperIn(node.callee), node);
    else if (node.type === "ObjectExpression") {
      const keys = node.properties.flatMap((part) =>
        part.type === "Property" && !part.shorthand ? [part.key] : [],
      );
      const isMeta = keys.some((key) => nameOf(key) === "contractVersion");
      for (const key of keys) {
        note(outline.definitions, nameOf(key), key);
        if (isMeta) note(outline.metaKeys, nameOf(key), key);
      }
    }
  });
  for (const name of accounted)
    for (const lines of [outline.globals, outline.helpers]) lines.delete(name ?? "");
  return outline;
}
