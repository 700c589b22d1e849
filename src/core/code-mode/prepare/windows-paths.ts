import type { AnyNode } from "acorn";

// `\n`, `\r` and `\t` are mostly meant. In a Windows path they are not, and only its shape or place tells.

/** The start of a folder or file name, after a single backslash that JavaScript takes for an escape. */
const LOST_SEPARATOR = /(?<!\\)(?:\\\\)*(?:\\[nrt](?=[a-z\d_][\w.-]|[\d.]|\\[a-z]{2})|\\x(?=64|86))/;
const ROOTED = /(?<![^\s"'=(,;])(?:[C-PR-Zc-h]:|%\w+%|\$env:\w+)\\[^\s"'`:]*/g;
const PATH_SHAPE =
  /\w\w\.[a-z]\w{0,4}$|\\t\.[a-z]{2,4}$|\\[a-z]\w[\w.-]*\\[a-z]{2}|:\\(?:te?mp|tests?|new|tools|repos?|notes|nodejs|nginx)\b/;
const WHOLE_PATH = /^(?:[C-PR-Z]:|\.\.?|~|\\\\[\w.-]{3,})\\[^\s:]*[^\s:\\]{3}$|^[C-H]:\\[nrt][a-z]{2}/;
const PATH_NAME = /(?:^|_)(?:paths?|files?|dir|directory|folder|cwd|filename|filepath|destination|dest)$/i;

/** Whether a literal, or the sum or list that it is part of, is given a name such as `path` or `outDir`. */
export function isNamedPath(ancestors: AnyNode[]): boolean {
  const holder = ancestors.findLast(
    ({ type }) => !/^(?:Literal|TemplateLiteral|BinaryExpression|ArrayExpression)$/.test(type),
  );
  const key = holder?.type === "Property" ? holder.key : holder?.type === "VariableDeclarator" && holder.id;
  const name = key && (key.type === "Identifier" ? key.name : key.type === "Literal" && String(key.value));
  // A bare `file` is as likely to be its content.
  if (!name || /^files?$/.test(name)) return false;
  return PATH_NAME.test(name.replace(/([a-z])([A-Z])/g, "$1_$2"));
}

function lostIn(path: string): number | undefined {
  const match = LOST_SEPARATOR.exec(path);
  return match ? match.index + match[0].length - 2 : undefined;
}

/** The offset, in a literal's source, of an escape that is really a separator. */
export function findLostSeparator(raw: string, isPath: boolean): number | undefined {
  if (isPath || WHOLE_PATH.test(raw)) return lostIn(raw);
  for (const { 0: path, index } of raw.matchAll(ROOTED)) {
    // After doubled backslashes the model knows the rule, and means a line break.
    const lost = !path.includes("\\\\") && PATH_SHAPE.test(path) ? lostIn(path) : undefined;
    if (lost !== undefined) return index + lost;
  }
  return undefined;
}
