import { findNodeAtLocation, getNodeValue, type Node } from "jsonc-parser";
import * as z from "zod";
import { notice } from "../../i18n/notice.ts";
import { isRecord } from "../../lib/own.ts";
import { lostBackslash, lostBackslashInPath } from "./backslashes.ts";
import { readEntry } from "./entry.ts";
import { hasAddress, textsSchema } from "./fields.ts";
import { freeName, programOf } from "./names.ts";
import { parseConfig } from "./syntax.ts";
import { type Config, type Entry, inputSchema, type LocalEntry, unreadable } from "./types.ts";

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
  return { name: (prefersOwn && named) || key?.trim() || named || undefined, node, value };
}

function membersOf(list: Node | undefined): Member[] {
  return (list?.children ?? []).map((child) => {
    const [key, node = child] = list?.type === "object" ? (child.children ?? []) : [];
    return memberOf(node, key?.value);
  });
}

/** Claude Code keeps a list for each project, with the names that are switched off there. */
function projectMembers(root: Node): Member[] {
  return (findNodeAtLocation(root, ["projects"])?.children ?? []).flatMap(
    ({ children: [key, node] = [] }) => {
      if (typeof key?.value !== "string" || !node) return [];
      const off = [valueAt(node, "disabledMcpServers")].flat();
      return membersOf(findNodeAtLocation(node, ["mcpServers"])).map(({ value, ...member }) => ({
        ...member,
        project: key.value,
        value: isRecord(value) && off.includes(member.name) ? { ...value, disabled: true } : value,
      }));
    },
  );
}

/** Gemini CLI switches servers off by name, beside the list. */
function withoutExcluded(members: Member[], root: Node): Member[] {
  const excluded = [valueAt(root, "mcp", "excluded"), valueAt(root, "excludeMCPServers")].flat();
  const allowed = valueAt(root, "mcp", "allowed") ?? valueAt(root, "allowMCPServers");
  return members.map(({ name, value, ...member }) => {
    const off =
      name !== undefined && (excluded.includes(name) || (Array.isArray(allowed) && !allowed.includes(name)));
    return { ...member, name, value: off && isRecord(value) ? { ...value, disabled: true } : value };
  });
}

function findMembers(root: Node): Member[] {
  const listed = LIST_PATHS.flatMap((path) => membersOf(findNodeAtLocation(root, path)));
  const all = [...withoutExcluded(listed, root), ...projectMembers(root)];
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
    entries.push({ ...entryOf(name, member, line), line, name });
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
