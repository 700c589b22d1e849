import { translate } from "../../../core/i18n/catalogues.ts";
import { NoticeError, notice } from "../../../core/i18n/notice.ts";
import { decodeConfig } from "../../../core/lib/decode-text.ts";
import { replacePlaceholders } from "../../../core/mcp/lists/placeholders.ts";
import { readServers } from "../../../core/mcp/lists/read.ts";
import { type Config, type Entry, serverOf } from "../../../core/mcp/lists/types.ts";
import { type ServerList, toServerList } from "../../../core/mcp/server-list.ts";
import { type Log, messageOf } from "../log.ts";
import { explainFileError, readText } from "../read-text.ts";
import { type GatewayEntry, resolveEntry } from "./entry.ts";
import { valueFromEnvironment } from "./variables.ts";

/** A URL's path cannot hold these as a segment. */
const UNUSABLE_NAMES = [".", ".."];

async function readConfigFile(file: string): Promise<Config> {
  return readServers(await readText(file, decodeConfig));
}

/** What the panel would find in the file. Rejects only if the file cannot be read as text. */
export async function readServerList(file: string): Promise<ServerList> {
  return toServerList(await readConfigFile(file));
}

/** Undefined for one that is switched off. */
function served(entry: Entry): [string, GatewayEntry] | undefined {
  if ("problem" in entry) throw new Error(translate(entry.problem));
  const server = serverOf(entry);
  if (!server.enabled) return undefined;
  if (UNUSABLE_NAMES.includes(server.name))
    throw new Error("Its name cannot stand in a URL. Give it another.");
  return [server.name, resolveEntry(server)];
}

/** The servers of a config file. A bad entry is logged and left out; a bad file throws. */
export async function loadConfig(file: string, log: Log): Promise<Record<string, GatewayEntry>> {
  const { entries } = await readConfigFile(file)
    .then((config) => {
      if (config.entries.length > 0 || config.isList) return config;
      throw new NoticeError(config.fault ?? notice("serverListEmpty"));
    })
    .catch((error: unknown) => {
      throw new Error(`Cannot use the config ${file}: ${explainFileError(error)}`);
    });

  const servers: [string, GatewayEntry][] = [];
  for (const entry of entries) {
    try {
      const server = served(entry);
      if (server) servers.push(server);
    } catch (error) {
      const name = "problem" in entry ? entry.name : serverOf(entry).name;
      log(
        `Skipped ${name ? `the server "${name}"` : "a server"} (${file}, line ${entry.line}): ${messageOf(error)}`,
      );
    }
  }
  return Object.fromEntries(servers);
}

/** The variables that a config gives to the scripts of Skills. One that has no value is logged and left out. */
export async function loadSkillVariables(file: string, log: Log): Promise<Record<string, string>> {
  const { skillVariables = {} } = await readConfigFile(file);
  const filled = Object.entries(skillVariables).flatMap(([name, written]) => {
    try {
      return [[name, replacePlaceholders(written, "program", (found) => valueFromEnvironment(found))]];
    } catch (error) {
      log(`Skills do not get the variable ${name} (${file}): ${messageOf(error)}`);
      return [];
    }
  });
  return Object.fromEntries(filled);
}
