import { findNodeAtLocation, getNodeValue, type Node, type ParseError, parseTree } from "jsonc-parser";
import * as z from "zod";
import { notice } from "../../i18n/notice.ts";
import { type Entry, readEntry } from "./entry.ts";
import { nameFromUrl } from "./links.ts";

/** The third is VS Code's `settings.json`. */
const LIST_PATHS = [["mcpServers"], ["servers"], ["mcp", "servers"]];
const ADDRESS_KEYS = ["url", "httpUrl", "serverUrl", "command"];

const inputSchema = z.object({
  id: z.string(),
  description: z.string().optional().catch(undefined),
  password: z.boolean().optional().catch(undefined),
  default: z.string().optional().catch(undefined),
});

export interface Config {
  entries: Entry[];
  /** VS Code's descriptions of its placeholders. */
  inputs: z.infer<typeof inputSchema>[];
}

/** READMEs show a list in a fence, or only its inside. Neither repair moves a line. */
function unwrap(text: string): string {
  const unfenced = text.replace(/^[ \t]*```\w*[ \t]*$/gm, "");
  return /^\s*"/.test(unfenced) ? `{${unfenced}\n}` : unfenced;
}

function addressOf(node: Node | undefined): string | undefined {
  const values = ADDRESS_KEYS.map((key) => node && findNodeAtLocation(node, [key]));
  return values.find((value) => value?.type === "string")?.value;
}

function nameOf(node: Node): string {
  const name = findNodeAtLocation(node, ["name"]);
  return (name?.type === "string" && name.value.trim()) || nameFromUrl(addressOf(node) ?? "");
}

function membersOf(list: Node): { name: string; node: Node }[] {
  return (list.children ?? []).map((child) => {
    const [key, node = child] = list.type === "object" ? (child.children ?? []) : [];
    return { name: key?.value.trim() || nameOf(node), node };
  });
}

function findServers(root: Node): { name: string; node: Node }[] {
  const lists = LIST_PATHS.flatMap((path) => findNodeAtLocation(root, path) ?? []);
  if (lists.length > 0) return lists.flatMap(membersOf);
  if (addressOf(root)) return [{ name: nameOf(root), node: root }];
  const members = membersOf(root);
  return members.some(({ node }) => addressOf(node)) ? members : [];
}

function findInputs(root: Node): Config["inputs"] {
  const inputs = findNodeAtLocation(root, ["inputs"]) ?? findNodeAtLocation(root, ["mcp", "inputs"]);
  return (inputs?.children ?? []).flatMap((input) => inputSchema.safeParse(getNodeValue(input)).data ?? []);
}

/** The servers of another program's configuration: JSON, with comments and trailing commas. */
export function readConfig(original: string): Config {
  const text = unwrap(original.replace(/\r\n?/g, "\n"));
  const lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  const lineAt = (offset: number): number => lineStarts.findLastIndex((start) => start <= offset) + 1;

  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  if (errors[0] || !root) {
    const offset = errors[0]?.offset ?? 0;
    const line = lineAt(offset);
    const column = offset - (lineStarts[line - 1] ?? 0) + 1;
    const key = /[“”‘’\u00a0\u3000，：]/.test(text.charAt(offset))
      ? "serverListTypography"
      : "serverListSyntax";
    return { entries: [{ problem: notice(key, line, column) }], inputs: [] };
  }

  const names = new Set<string>();
  const entries = findServers(root).map(({ name, node }): Entry => {
    const line = lineAt(node.offset);
    if (names.has(name)) return { problem: notice("serverListDuplicate", name, line) };
    names.add(name);
    return readEntry(name, getNodeValue(node), line);
  });
  return { entries, inputs: findInputs(root) };
}
