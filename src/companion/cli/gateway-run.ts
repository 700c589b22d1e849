import { resolve } from "node:path";
import { loadConfig, loadSkillVariables } from "../gateway/config/load.ts";
import { expandHome } from "../gateway/config/variables.ts";
import { type Gateway, startGateway } from "../gateway/gateway.ts";
import { loadToken } from "../gateway/token.ts";
import { packagePath } from "./package-root.ts";

export interface GatewayFlags {
  config?: string;
  skills?: string[];
  workspace?: string[];
  port: number;
}

function describe({ origin, servers, skills, folders, pairingLink }: Gateway): string {
  return [
    `The gateway is running at ${origin}. Press Ctrl+C to stop it.`,
    `  Servers: ${servers.join(", ")}`,
    ...Object.entries(folders).map(([name, root]) => `  Folder:  ${root} (${name})`),
    ...(skills.length > 0 ? [`  Skills:  ${skills.join(", ")}`] : []),
    "",
    "Paste this link into Tools, in the Chat Plus side panel. It holds your token, so keep it private.",
    "",
    pairingLink,
    "",
  ].join("\n");
}

/** The handlers stay on, since under npm one Ctrl+C arrives twice. */
function stopRequested(): Promise<void> {
  return new Promise((stop) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => stop());
  });
}

export async function runGateway({ config, skills = [], workspace = [], port }: GatewayFlags): Promise<void> {
  const log = console.error;
  const samples = config === undefined && skills.length === 0 && workspace.length === 0;
  if (samples)
    log(
      "Serving only the sample skills. Add a folder with --workspace, servers with --config, and skills with --skills.",
    );

  const gateway = await startGateway({
    servers: config === undefined ? {} : await loadConfig(expandHome(config), log),
    skillVariables: config === undefined ? {} : await loadSkillVariables(expandHome(config), log),
    skillFolders: samples ? [packagePath("skills")] : skills.map((folder) => resolve(expandHome(folder))),
    workspaces: workspace.map((folder) => resolve(expandHome(folder))),
    privatePaths: config === undefined ? [] : [resolve(expandHome(config))],
    token: await loadToken(process.env),
    port,
    log,
  });
  const stopped = stopRequested();
  console.log(describe(gateway));
  await stopped;
  await gateway.close();
}
