import { existsSync } from "node:fs";
import { translate } from "../../../core/i18n/catalogues.ts";
import { findProblem } from "../../../core/mcp/lists/address.ts";
import { fillProgram, fillRemote, mapTexts } from "../../../core/mcp/lists/fill.ts";
import type { LocalEntry, RemoteEntry, ServerEntry } from "../../../core/mcp/lists/types.ts";
import type { Command } from "../process-tree.ts";
import { expandHome, valueFromEnvironment } from "./variables.ts";

export type ToolFilter = Pick<ServerEntry, "includeTools" | "excludeTools">;
export type ProgramEntry = Command & ToolFilter & Pick<LocalEntry, "roots">;
export type RelayedEntry = Omit<RemoteEntry, "name" | "enabled">;

/** A server to serve, with nothing left to fill in. */
export type GatewayEntry = ProgramEntry | RelayedEntry;

function resolveProgram(entry: LocalEntry): ProgramEntry {
  const { name, enabled, project, ...program } = fillProgram(entry, (found) =>
    valueFromEnvironment(found, entry.project),
  );
  // A list from another computer names projects that are not here.
  const cwd = program.cwd ?? (project && existsSync(project) ? project : undefined);
  return {
    ...program,
    command: expandHome(program.command),
    args: program.args.map(expandHome),
    env: mapTexts(program.env, (value) => (/^~[/\\]/.test(value) ? expandHome(value) : value)),
    ...(cwd && { cwd: expandHome(cwd) }),
  };
}

function resolveRemote(entry: RemoteEntry): RelayedEntry {
  const filled = fillRemote(entry, valueFromEnvironment);
  const problem = findProblem(filled);
  if (problem) throw new Error(translate(problem));
  const { name, enabled, ...relayed } = filled;
  return relayed;
}

/** Fills in an entry's variables and `~`. Throws an Error with the cause and the fix. */
export function resolveEntry(entry: ServerEntry): GatewayEntry {
  return "command" in entry ? resolveProgram(entry) : resolveRemote(entry);
}
