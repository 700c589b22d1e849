import { type Notice, notice } from "../i18n/notice.ts";
import { completeRemote, needsUser, programPlaceholders, remotePlaceholders } from "./lists/fill.ts";
import { type FoundPlaceholder, givenValue, type Placeholder } from "./lists/placeholders.ts";
import { type ReadOptions, readServers } from "./lists/read.ts";
import type { Config, LocalEntry, RemoteEntry } from "./lists/types.ts";
import { joinWords } from "./lists/words.ts";

export { fillLocal } from "./lists/fill.ts";
export type { LocalEntry, Placeholder, RemoteEntry };

export interface ServerList {
  /** Ready to be added once they have been through `fillPlaceholders`. */
  remote: RemoteEntry[];
  /** Ready for the gateway once they have been through `fillLocal`. */
  local: LocalEntry[];
  /** What to ask the user for, each once. */
  placeholders: Placeholder[];
  localPlaceholders: Placeholder[];
  /** One for each entry that was left out, or one for a text that could not be read at all. */
  problems: Notice[];
}

function describe(all: FoundPlaceholder[], inputs: Config["inputs"]): Placeholder[] {
  return [...new Map(all.map((found) => [found.id, found])).values()].map(({ id, default: written }) => {
    const input = inputs.find((candidate) => candidate.id === id);
    const fallback = input?.default || written;
    return {
      id,
      label: input?.description || id,
      secret: input ? input.password === true : !/url|host|port|region|endpoint|path|dir|folder/i.test(id),
      ...(fallback !== undefined && { default: fallback }),
    };
  });
}

export function toServerList({ entries, inputs, fault }: Config): ServerList {
  const remote = entries.flatMap((entry) => ("remote" in entry ? entry.remote : []));
  const local = entries.flatMap((entry) => ("local" in entry ? entry.local : []));
  const problems = entries.flatMap((entry) => ("problem" in entry ? entry.problem : []));
  const ofPrograms = local.flatMap(programPlaceholders);
  const required = new Set(ofPrograms.filter(needsUser).map(({ id }) => id));
  return {
    remote,
    local,
    placeholders: describe(remote.flatMap(remotePlaceholders), inputs),
    localPlaceholders: describe(ofPrograms, inputs).map((asked) =>
      required.has(asked.id) ? asked : { ...asked, optional: true },
    ),
    problems: entries.length > 0 ? problems : [fault ?? notice("serverListEmpty")],
  };
}

/** Reads what a user pastes or opens. */
export function parseServerList(text: string, options?: ReadOptions): ServerList {
  return toServerList(readServers(text, options));
}

/** `values`, with the default of each placeholder that has none. */
export function withDefaults(
  placeholders: Placeholder[],
  values: Record<string, string>,
): Record<string, string> {
  return Object.fromEntries(
    placeholders.map(({ id, default: fallback }) => [id, givenValue(values, id) ?? fallback ?? ""]),
  );
}

/** The list's remote servers with `values`, by placeholder id, put in. One that lacks any is a problem. */
export function fillPlaceholders(
  list: ServerList,
  values: Record<string, string>,
): Pick<ServerList, "remote" | "problems"> {
  const known = withDefaults(list.placeholders, values);
  const filled = list.remote.map((entry) => completeRemote(entry, known));
  return {
    remote: filled.flatMap((entry) => ("remote" in entry ? entry.remote : [])),
    problems: filled.flatMap((entry) => ("problem" in entry ? entry.problem : [])),
  };
}

/** What the user is shown before a program first runs. */
export function commandLineOf({ command, args }: Pick<LocalEntry, "command" | "args">): string {
  return joinWords([command, ...args]);
}

/** The command that serves a list's local entries. Pasted text has to be saved under the default name. */
export function gatewayCommand(fileName: string = "mcp.json"): string {
  // Double quotes are the only kind that sh, PowerShell and cmd share, and these stay special inside them.
  const name = /["$`%!\\]/.test(fileName) ? "FILE" : fileName;
  return `chat-plus gateway --config ${/^[\w./-]+$/.test(name) ? name : `"${name}"`}`;
}
