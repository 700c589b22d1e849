import { writePairingLink } from "../../core/mcp/pairing.ts";
import { Backend } from "./backend/backend.ts";
import { openBackend } from "./backend/open.ts";
import { Roots } from "./backend/roots.ts";
import type { GatewayEntry } from "./config/entry.ts";
import { startListener } from "./listener.ts";
import type { Log } from "./log.ts";
import { SkillLibrary } from "./skills/library.ts";
import { openSkillsServer } from "./skills/server.ts";
import { defaultStateFolder } from "./state-folder.ts";
import { folderServerName } from "./workspace/names.ts";
import { findRoot } from "./workspace/root.ts";
import { openFolderServer } from "./workspace/server.ts";

export interface GatewayOptions {
  /** Programs and URLs by name, as under `mcpServers`. */
  servers: Record<string, GatewayEntry>;
  /** Each is a skill, or holds skills. Together they are served as the server "skills". */
  skillFolders: string[];
  /** Added to the environment of the skills' scripts. */
  skillVariables?: Record<string, string>;
  /** Folders to work on. Each is served as a server of its own. */
  workspaces?: string[];
  /** Files that hold keys, such as the config. They are not read, even where they lie in a workspace. */
  privatePaths?: string[];
  /** For the copies behind undo, for unpacked Skills and for sign-ins. */
  stateFolder?: string;
  /** 0 takes any free port. */
  port: number;
  token: string;
  /** Hears of servers and skills that fail. */
  log: Log;
}

export interface Gateway {
  origin: string;
  pairingLink: string;
  /** The names of all servers, and of the skills that were found at the start. */
  servers: string[];
  skills: string[];
  /** The real path of each workspace folder, by its server's name. */
  folders: Record<string, string>;
  /** Settles once every process that the gateway started has ended. */
  close(): Promise<void>;
}

export const SKILLS_SERVER = "skills";

export async function startGateway(options: GatewayOptions): Promise<Gateway> {
  const {
    skillFolders,
    skillVariables,
    workspaces = [],
    privatePaths,
    stateFolder = defaultStateFolder(),
    token,
    log,
  } = options;
  const backends = new Map<string, Backend>();
  const folderPaths = [...new Set(await Promise.all(workspaces.map(findRoot)))];
  const roots = folderPaths.length > 0 ? new Roots(folderPaths) : undefined;
  for (const [name, entry] of Object.entries(options.servers)) {
    backends.set(name, openBackend(name, entry, { log, stateFolder, roots }));
  }

  const folders: Record<string, string> = {};
  for (const root of folderPaths) {
    const name = folderServerName(root, backends.keys());
    folders[name] = root;
    backends.set(name, new Backend(name, () => openFolderServer(root, { stateFolder, privatePaths }), log));
  }

  const library = new SkillLibrary(skillFolders, log, stateFolder);
  const skills = (await library.scan()).map(({ name }) => name);
  if (skillFolders.length > 0) {
    if (backends.has(SKILLS_SERVER)) {
      log(
        `The server "${SKILLS_SERVER}" is left out, since Skills are served under that name. Rename it in the config.`,
      );
    }
    backends.set(
      SKILLS_SERVER,
      new Backend(SKILLS_SERVER, () => openSkillsServer(library, skillVariables), log),
    );
  }

  if (skills.length === 0 && workspaces.length === 0 && Object.keys(options.servers).length === 0) {
    throw new Error(
      "There is nothing to serve. Give --workspace a folder, --config a file with a server, or --skills a skill.",
    );
  }

  const { origin, serve, close } = await startListener({ port: options.port, token, log });
  for (const [name, backend] of backends) serve(name, backend);
  const servers = [...backends.keys()];
  return {
    origin,
    pairingLink: writePairingLink({ origin, token, servers }),
    servers,
    skills,
    folders,
    close,
  };
}
