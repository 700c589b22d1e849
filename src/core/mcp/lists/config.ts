import { findNodeAtLocation, getNodeValue, type Node } from "jsonc-parser";
import * as z from "zod";
import { notice } from "../../i18n/notice.ts";
import { isRecord } from "../../lib/own.ts";
import { lostBackslash, lostBackslashInPath } from "./backslashes.ts";
import { readEntry } from "./entry.ts";
import { hasAddress, textsSchema } from "./fields.ts";
import { freeName, programOf } from "./names.ts";
import { applySwitches } from "./switches.ts";
import { parseConfig } from "./syntax.ts";
import { type Config, type Entry, inputSchema, type LocalEntry, serverOf, unreadable } from "./types.ts";

const LIST_PATHS = [
  ["mcpServers"],
  ["servers"], // VS Code
  ["mcp", "servers"], // VS Code's settings, in two spellings
  ["mcp.servers"],
  ["mcp_servers"], // Codex
  ["context_servers"], // Zed
  ["amp.mcpServers"],
];

interface Member {
  name: string | undefined;
  node: Node;
  value: unknown;
  project?: string;
}

const skillsSchema = z.object({ env: textsSchema });

function valueAt(node: Node, ...path: string[]): unknown {
  const found = findNodeAtLocation(node, path);
  return found && getNodeValue(found);
}

function memberOf(node: Node, key?: string): Member {
  const value: unknown = getNodeValue(node);
  const named = isRecord(value) && typeof value.name === "string" ? value.name.trim() : "";
  // Cherry Studio's keys are random ids.
  const prefersOwn = isRecord(value) && ("isActive" in value || "baseUrl" in value);
  const name = (prefersOwn && named) || key?.trim() || named;
  return { name: name.replace(/\p{Cc}+/gu, " ").trim() || undefined, node, value };
}

function membersOf(list: Node | undefined): Member[] {
  return (list?.children ?? []).map((child) => {
    const [key, node = child] = list?.type === "object" ? (child.children ?? []) : [];
    return memberOf(node, key?.value);
  });
}

/** Claude Code keeps a list for each project. */
function projectMembers(root: Node): Member[] {
  return (findNodeAtLocation(root, ["projects"])?.children ?? []).flatMap(({ children: [key, node] = [] }) =>
    membersOf(node && findNodeAtLocation(node, ["mcpServers"])).map((member) => ({
      ...member,
      project: String(key?.value),
    })),
  );
}

function findMembers(root: Node): Member[] {
  const listed = LIST_PATHS.flatMap((path) => membersOf(findNodeAtLocation(root, path)));
  const all = [...listed, ...projectMembers(root)];
  if (all.length > 0) return all;
  const whole = memberOf(root);
  if (hasAddress(whole.value)) return [whole];
  // OpenCode's list, or one without its root key.
  const bare = [membersOf(findNodeAtLocation(root, ["mcp"])), membersOf(root)];
  return bare.find((members) => members.some(({ value }) => hasAddress(value))) ?? [];
}

function keyWithLostBackslash({ command, cwd = "", args, env }: LocalEntry): string | undefined {
  if (lostBackslashInPath(command)) return "command";
  if (lostBackslashInPath(cwd)) return "cwd";
  const index = args.findIndex(lostBackslash);
  const variable = Object.entries(env).find(([, value]) => lostBackslash(value));
  return index >= 0 ? `args[${index}]` : variable && `env.${variable[0]}`;
}

function entryOf(name: string | undefined, { value, project }: Member, line: number): Entry {
  const entry = readEntry(name, project && isRecord(value) ? { ...value, project } : value, line);
  const key = "local" in entry && keyWithLostBackslash(entry.local);
  return key ? { problem: notice("serverListBackslash", entry.local.name, line, key) } : entry;
}

/**
 * The servers of another program's configuration. `outer` is for one inside a link or a command, which
 * has a line there and may name its server.
 */
export function readConfig(
  text: string,
  format: "json" | "toml",
  outer?: { name?: string; line: number },
): Config {
  const tree = parseConfig(text, format);
  if (!("root" in tree)) return unreadable(tree);
  const { root } = tree;
  const whole: unknown = getNodeValue(root);
  const entries: Config["entries"] = [];
  const seen = new Map<string, string>();
  let skillVariables = skillsSchema.safeParse(valueAt(root, "skills")).data?.env;

  for (const member of findMembers(root)) {
    const line = outer?.line ?? tree.lineOf(member.node);
    const written = JSON.stringify(member.value);
    let name = member.node === root ? (outer?.name ?? member.name) : member.name;
    if (name === "skills" && !hasAddress(member.value) && skillsSchema.safeParse(member.value).success) {
      skillVariables = skillsSchema.parse(member.value).env;
      continue;
    }
    if (name !== undefined && seen.has(name)) {
      if (!member.project) {
        entries.push({ problem: notice("serverListDuplicate", name, line), line, name });
        continue;
      }
      if (seen.get(name) === written) continue;
      name = freeName(`${name} (${programOf(member.project)})`, new Set(seen.keys()));
    }
    if (name !== undefined) seen.set(name, written);
    const entry = entryOf(name, member, line);
    if (!("problem" in entry) && member.node !== root)
      applySwitches(serverOf(entry), member.name ?? "", whole, member.project);
    entries.push({ ...entry, line, name });
  }

  const inputs = [valueAt(root, "inputs"), valueAt(root, "mcp", "inputs")].flat();
  const isList = skillVariables !== undefined || LIST_PATHS.some((path) => findNodeAtLocation(root, path));
  return {
    entries,
    isList,
    inputs: inputs.flatMap((input) => inputSchema.safeParse(input).data ?? []),
    skillVariables,
  };
}
