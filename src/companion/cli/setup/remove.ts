import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { defaultStateFolder } from "../../gateway/state-folder.ts";
import { companionFolder, readInstallation } from "../../host/installation.ts";
import { configFolder, dataFolder, LOG_FILE } from "../../host/places.ts";
import { isAlive } from "../../host/processes.ts";
import { currentRun, forgetRuns, tellGateway } from "../../host/runs.ts";
import { serversFile } from "../../host/stored-servers.ts";
import type { System } from "../../host/system.ts";
import { BROWSER_KINDS } from "../browser/products.ts";
import { isEarlierCopy } from "../extension/copy.ts";
import { removeIfEmpty, unregisterAll } from "./registration.ts";

const STOP_MS = 10_000;

async function stopGateway(folder: string): Promise<void> {
  const run = await currentRun(folder);
  if (!run || !(await tellGateway(folder, "stop"))) return;
  for (const deadline = Date.now() + STOP_MS; isAlive(run.pid) && Date.now() < deadline; ) await sleep(50);
}

/** Undoes `install`. What the user made stays, and is listed in `kept`. */
export async function uninstall(system: System): Promise<{ wasSetUp: boolean; kept: [string, string][] }> {
  const [folder, config] = [companionFolder(system), configFolder(system)];
  const wasSetUp = existsSync(folder);
  const installation = await readInstallation(folder);
  // First, so that no browser starts the gateway again.
  await unregisterAll(system);
  await stopGateway(config);
  await forgetRuns(config);

  const builds = installation?.ownsExtension
    ? BROWSER_KINDS.map((kind) => join(installation.extensionFolder, kind))
    : [];
  for (const path of [...builds.filter(isEarlierCopy), folder, join(config, LOG_FILE)]) {
    await rm(path, { recursive: true, force: true, maxRetries: 10 });
  }
  await removeIfEmpty(join(dataFolder(system), "extension"), dataFolder(system), config);

  const kept: [string, string][] = [
    ["Your list of folders and servers", serversFile(config)],
    ["Copies for undo, and sign-ins", defaultStateFolder(system.env)],
  ];
  if (installation && !installation.ownsExtension) {
    kept.push(["The extension, which was there before", installation.extensionFolder]);
  }
  return { wasSetUp, kept: kept.filter(([, path]) => existsSync(path)) };
}
