import { type Notice, notice } from "../i18n/notice.ts";
import { type Config, readConfig } from "./lists/config.ts";
import { findProblem, type LocalEntry, type RemoteEntry } from "./lists/entry.ts";
import { readLinks } from "./lists/links.ts";
import { findPlaceholders, type Placeholder, replacePlaceholders } from "./lists/placeholders.ts";

export type { LocalEntry, Placeholder, RemoteEntry };

export interface ServerList {
  /** Ready to be added once they have been through `fillPlaceholders`. */
  remote: RemoteEntry[];
  /** These need the gateway: show `gatewayCommand`. */
  local: LocalEntry[];
  /** What to ask the user for, each once. */
  placeholders: Placeholder[];
  /** One for each entry that was left out, or one for a text that could not be read at all. */
  problems: Notice[];
}

function placeholdersOf({ url, headers }: RemoteEntry): Placeholder[] {
  return [url, ...Object.values(headers)].flatMap(findPlaceholders);
}

function describe(placeholder: Placeholder, inputs: Config["inputs"]): Placeholder {
  const input = inputs.find(({ id }) => id === placeholder.id);
  if (!input) return placeholder;
  const { description, password = false, default: fallback } = input;
  return {
    ...placeholder,
    label: description || placeholder.id,
    secret: password,
    ...(fallback && { default: fallback }),
  };
}

function read(text: string): Config {
  const links = readLinks(text);
  if (links) return { entries: links, inputs: [] };
  try {
    return readConfig(text);
  } catch (error) {
    // The parser recurses, so thousands of nested brackets overflow the stack.
    if (error instanceof RangeError || (error instanceof Error && error.name === "InternalError")) {
      return { entries: [], inputs: [] };
    }
    throw error;
  }
}

/** Reads what a user pastes or opens: another program's configuration, server URLs or a pairing link. */
export function parseServerList(text: string): ServerList {
  const { entries, inputs } = read(text.replace(/^\uFEFF+/, ""));
  const remote = entries.flatMap((entry) => ("remote" in entry ? entry.remote : []));
  const placeholders = new Map(remote.flatMap(placeholdersOf).map((found) => [found.id, found]));
  const problems = entries.flatMap((entry) => ("problem" in entry ? entry.problem : []));
  return {
    remote,
    local: entries.flatMap((entry) => ("local" in entry ? entry.local : [])),
    placeholders: [...placeholders.values()].map((placeholder) => describe(placeholder, inputs)),
    problems: entries.length > 0 ? problems : [notice("serverListEmpty")],
  };
}

/** The list's remote servers with `values`, by placeholder id, put in. One that lacks any is a problem. */
export function fillPlaceholders(
  list: ServerList,
  values: Record<string, string>,
): Pick<ServerList, "remote" | "problems"> {
  const defaults = list.placeholders.flatMap(({ id, default: value }) =>
    value === undefined ? [] : [[id, value]],
  );
  const given = Object.entries(values).filter(([, value]) => value.trim() !== "");
  const known: Record<string, string> = Object.fromEntries([...defaults, ...given]);
  const inUrl = (value: string, before: string): string =>
    before.includes("?") ? encodeURIComponent(value) : value;
  const remote: RemoteEntry[] = [];
  const problems: Notice[] = [];
  for (const entry of list.remote) {
    const headers = Object.entries(entry.headers).map(([key, value]) => [
      key,
      replacePlaceholders(value, known),
    ]);
    const filled = {
      ...entry,
      url: replacePlaceholders(entry.url, known, inUrl),
      headers: Object.fromEntries(headers),
    };
    const [missing] = placeholdersOf(filled);
    const problem = missing ? notice("serverListMissingValue", entry.name, missing.id) : findProblem(filled);
    if (problem) problems.push(problem);
    else remote.push(filled);
  }
  return { remote, problems };
}

/** The command that serves a list's local entries. Pasted text has to be saved under the default name. */
export function gatewayCommand(fileName: string = "mcp.json"): string {
  // Double quotes are the only kind that sh, PowerShell and cmd share, and these stay special inside them.
  const name = /["$`%!\\]/.test(fileName) ? "FILE" : fileName;
  return `chat-plus gateway --config ${/^[\w./-]+$/.test(name) ? name : `"${name}"`}`;
}
