import {
  findNodeAtLocation,
  getNodeValue,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";

export interface ListedServer {
  name: string;
  value: unknown;
  line: number;
}

/** The third is VS Code's settings.json. */
const LIST_PATHS = [["mcpServers"], ["servers"], ["mcp", "servers"]];
const EXAMPLE = '{ "mcpServers": { "files": { "command": "npx", "args": ["-y", "a-server"] } } }';

const SYNTAX_FIXES: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  CommaExpected: "A comma is missing before this place. Add it.",
  ColonExpected: "A colon is missing after the key. Add it.",
  CloseBraceExpected: 'A "}" is missing. Add it.',
  CloseBracketExpected: 'A "]" is missing. Add it.',
  UnexpectedEndOfString: "The text has no closing quote. Add it, and double any backslash before it.",
  UnexpectedEndOfComment: 'The comment has no "*/". Add it.',
  InvalidEscapeCharacter: 'The text holds a single backslash. Write a path as "C:\\\\folder" or "C:/folder".',
  InvalidUnicode: 'The text holds a single backslash. Write a path as "C:\\\\users" or "C:/users".',
  InvalidCharacter: "The text holds a tab or another control character. Remove it.",
  EndOfFileExpected: 'The JSON ends before this place. Put one pair of "{ }" around the whole file.',
  ValueExpected: "A value is missing. Add one, or remove the comma or key before this place.",
};

function positionOf(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split("\n");
  return { line: lines.length, column: (lines.at(-1) ?? "").length + 1 };
}

function explainSyntax(text: string, { error, offset, length }: ParseError): string {
  const { line, column } = positionOf(text, offset);
  const name = printParseErrorCode(error);
  const [lookalike] = (name === "InvalidSymbol" && /[^ -~]/u.exec(text.slice(offset, offset + length))) || [];
  const fix = lookalike
    ? `JSON does not allow "${lookalike}" here. Use plain quotes, spaces, commas and colons.`
    : (SYNTAX_FIXES[name] ?? "This is not JSON. Keys and text go in double quotes.");
  return `Line ${line}, column ${column}: ${fix}`;
}

/** The entries of a config file, which may have comments and trailing commas. Throws if it has no list. */
export function listServers(source: string): ListedServer[] {
  const text = source.replace(/\r\n?/g, "\n");
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors[0]) throw new Error(explainSyntax(text, errors[0]));

  const lists = LIST_PATHS.flatMap((path) => (root && findNodeAtLocation(root, path)) ?? []);
  if (lists.length === 0) throw new Error(`It has no "mcpServers" key. Write it as ${EXAMPLE}`);
  return lists.flatMap((list) => {
    if (list.type !== "object") {
      throw new Error(
        `Line ${positionOf(text, list.offset).line}: servers go in an object, by name, as in ${EXAMPLE}`,
      );
    }
    return (list.children ?? []).map(({ children: [key, value] = [], offset }) => ({
      name: String(key?.value).trim(),
      value: value && getNodeValue(value),
      line: positionOf(text, offset).line,
    }));
  });
}
