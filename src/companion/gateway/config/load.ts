import { type Log, messageOf } from "../log.ts";
import type { Command } from "../process-tree.ts";
import { explainFileError, readText } from "../read-text.ts";
import { listServers } from "./document.ts";
import { readEntry } from "./entry.ts";

/** A URL's path cannot hold these as a segment. */
const UNUSABLE_NAMES = ["", ".", ".."];

/** The stdio servers of a config file. A bad entry is logged and left out; a bad file throws. */
export async function loadConfig(file: string, log: Log): Promise<Record<string, Command>> {
  const listed = await readText(file)
    .then(listServers)
    .catch((error: unknown) => {
      throw new Error(`Cannot use the config ${file}: ${explainFileError(error)}`);
    });

  const servers = new Map<string, Command>();
  for (const { name, value, line } of listed) {
    try {
      if (UNUSABLE_NAMES.includes(name)) throw new Error("Its name cannot stand in a URL. Give it another.");
      const command = readEntry(value);
      if (!command) continue;
      if (servers.has(name)) throw new Error("An earlier server has the same name. Rename one of them.");
      servers.set(name, command);
    } catch (error) {
      log(`Skipped the server "${name}" (${file}, line ${line}): ${messageOf(error)}`);
    }
  }
  return Object.fromEntries(servers);
}
