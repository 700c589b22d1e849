import { type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { parse as parseToml, TomlError } from "smol-toml";
import { type MessageKey, type Notice, notice } from "../../i18n/notice.ts";
import { plainStructure } from "./typography.ts";

/** A config as a tree, which unlike a plain value still shows a name that was used twice. */
export interface ConfigTree {
  root: Node;
  lineOf(node: Node): number;
}

const FIXES: Partial<Record<ReturnType<typeof printParseErrorCode>, [MessageKey, string?]>> = {
  CommaExpected: ["serverListNoComma"],
  ColonExpected: ["serverListNoMark", ":"],
  CloseBraceExpected: ["serverListNoMark", "}"],
  CloseBracketExpected: ["serverListNoMark", "]"],
  UnexpectedEndOfComment: ["serverListNoMark", "*/"],
  UnexpectedEndOfString: ["serverListOpenText"],
  InvalidEscapeCharacter: ["serverListBackslashAt"],
  InvalidUnicode: ["serverListBackslashAt"],
  InvalidCharacter: ["serverListControl"],
  EndOfFileExpected: ["serverListEndsEarly"],
  ValueExpected: ["serverListNoValue"],
};

/** A long id loses digits as a number, and 1.10 its zero. */
function keepDigits(node: Node, text: string): void {
  if (node.type === "number")
    Object.assign(node, { value: text.slice(node.offset, node.offset + node.length) });
  for (const child of node.children ?? []) keepDigits(child, text);
}

function parseJson(written: string): ConfigTree | Notice {
  // READMEs show only the inside of a list, or one entry with its comma.
  const text = /^(?:\s|\/\/.*\n)*"/.test(written)
    ? `{${written}\n}`
    : written.trimEnd().replace(/(?<=\}),$/, "");
  const lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  const lineAt = (offset: number): number => lineStarts.findLastIndex((start) => start <= offset) + 1;
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors[0]) {
    const { error, offset } = errors[0];
    const line = lineAt(offset);
    const [key, ...args] = FIXES[printParseErrorCode(error)] ?? ["serverListSyntax"];
    return notice(key, line, offset - (lineStarts[line - 1] ?? 0) + 1, ...args.map(String));
  }
  if (!root) return notice("serverListEmpty");
  keepDigits(root, text);
  return { root, lineOf: ({ offset }) => lineAt(offset) };
}

function parseTomlTree(text: string): ConfigTree | Notice {
  try {
    const value = parseToml(text, { integersAsBigInt: true });
    const tree = parseJson(
      JSON.stringify(value, (_, part: unknown) => (typeof part === "bigint" ? String(part) : part)),
    );
    const keys = text
      .split("\n")
      .map((line) => /^\s*(?:\[\s*)?(?:mcp_servers\.)?["']?([^"'\].=]+)/.exec(line)?.[1]?.trim());
    const lineOf = ({ parent }: Node): number => Math.max(keys.indexOf(parent?.children?.[0]?.value), 0) + 1;
    return "root" in tree ? { ...tree, lineOf } : tree;
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const { line, column, message } = error;
    if (/escape/.test(message)) return notice("serverListBackslashAt", line, column);
    return notice("serverListBadToml", line, column, /: (.*)/.exec(message)?.[1] ?? "");
  }
}

/** Text that parses as it is stays as it is. Only other text has its typography mended. */
export function parseConfig(text: string, format: "json" | "toml"): ConfigTree | Notice {
  const parse = format === "json" ? parseJson : parseTomlTree;
  const tree = parse(text);
  return "root" in tree ? tree : parse(plainStructure(text, format));
}
