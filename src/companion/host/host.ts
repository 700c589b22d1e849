// What a browser starts: it finds or starts the one gateway, and passes messages between the two.
import { spawn } from "node:child_process";
import { mkdir, open, readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { CompanionMessage } from "../../core/local/protocol.ts";
import { packagePath } from "../cli/package-root.ts";
import { messageOf } from "../gateway/log.ts";
import type { Line } from "./control-line.ts";
import { adoptFolders, userEnvironment } from "./environment.ts";
import { readFrames, toFrame } from "./frames.ts";
import { type Installation, mainScriptOf, readInstallation } from "./installation.ts";
import { configFolder, LOG_FILE } from "./places.ts";
import { findBrowserPid } from "./processes.ts";
import { dialGateway } from "./runs.ts";
import { type System, thisSystem } from "./system.ts";

const START_SECONDS = 60;
const LOG_CHARACTERS = 2000;

async function startGatewayProcess(
  system: System,
  installation: Installation,
  browserPid: number | undefined,
): Promise<Line> {
  const folder = configFolder(system);
  const env = await userEnvironment(system, installation);
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const log = await open(join(folder, LOG_FILE), "a", 0o600);
  await log.truncate().catch(() => {}); // Windows may refuse, which leaves the earlier lines.
  const script = mainScriptOf(join(dirname(packagePath()), installation.copy));
  // On its own, since it outlives this host and serves other browsers.
  const gateway = spawn(process.execPath, [script, "shared-gateway"], {
    env,
    cwd: system.home,
    detached: true,
    windowsHide: true,
    stdio: ["ignore", log.fd, log.fd],
  });
  gateway.on("error", () => {}).unref();
  await log.close();

  for (const deadline = Date.now() + START_SECONDS * 1000; Date.now() < deadline; await sleep(40)) {
    // One that lost the race to another ends too, and that other one answers.
    const hasEnded = gateway.exitCode !== null || gateway.signalCode !== null;
    const line = await dialGateway(folder, browserPid);
    if (line) return line;
    if (hasEnded) break;
  }
  gateway.kill();
  const said = (await readFile(join(folder, LOG_FILE), "utf8")).trim().slice(-LOG_CHARACTERS);
  throw new Error(said || `The gateway did not answer within ${START_SECONDS} s.`);
}

async function reachGateway(): Promise<Line> {
  const installation = await readInstallation(dirname(packagePath()));
  if (!installation) throw new Error("This copy of the companion is not set up. Run `chat-plus setup`.");
  adoptFolders(process.env, installation);
  const system = thisSystem();
  const browserPid = await findBrowserPid(system, process.ppid);
  const line = await dialGateway(configFolder(system), browserPid);
  return line ?? startGatewayProcess(system, installation, browserPid);
}

function tellBrowser(message: unknown): Promise<unknown> {
  return new Promise((written) => process.stdout.write(toFrame(message), written));
}

async function relay(line: Line): Promise<void> {
  async function toGateway(): Promise<void> {
    for await (const message of readFrames(process.stdin)) line.send(message as object);
    line.close();
  }
  void toGateway();
  for await (const message of line.messages) await tellBrowser(message);
}

export async function runHost(): Promise<void> {
  process.stdout.on("error", () => {}); // The browser has gone, which also ends stdin.
  try {
    // A throw-away profile, as of the demo, must not get the user's real folders.
    if (process.env.CHAT_PLUS_NO_COMPANION) await tellBrowser({ type: "absent" } satisfies CompanionMessage);
    else await relay(await reachGateway());
  } catch (error) {
    await tellBrowser({ type: "failed", reason: messageOf(error) } satisfies CompanionMessage);
  }
  process.stdin.destroy();
}
