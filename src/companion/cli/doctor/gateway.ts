// The links that only show when they run. The launcher is started as a browser starts it.
import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { join } from "node:path";
import crossSpawn from "cross-spawn";
import { companionMessageSchema, type GatewayState } from "../../../core/local/protocol.ts";
import { Requests } from "../../../core/local/requests.ts";
import { messageOf } from "../../gateway/log.ts";
import { readFrames, toFrame } from "../../host/frames.ts";
import { companionFolder } from "../../host/installation.ts";
import { configFolder, LOG_FILE } from "../../host/places.ts";
import type { System } from "../../host/system.ts";
import { launcherFile } from "../setup/launcher.ts";
import { setUpAgain } from "./files.ts";
import { type Finding, failure, note, ok } from "./finding.ts";

const PATIENCE_MS = 90_000;

function hearState(host: ChildProcessWithoutNullStreams, requests: Requests): Promise<GatewayState> {
  let stderr = "";
  host.stderr.setEncoding("utf8").on("data", (text: string) => {
    stderr += text;
  });
  return new Promise((resolve, reject) => {
    async function listen(): Promise<void> {
      for await (const received of readFrames(host.stdout)) {
        const message = companionMessageSchema.safeParse(received).data;
        if (message?.type === "state") resolve(message.state);
        else if (message?.type === "failed") reject(new Error(message.reason));
        else if (message && "id" in message) requests.settle(message);
      }
      requests.close();
      host.kill();
    }
    host
      .on("error", reject)
      .on("close", () => reject(new Error(stderr.trim() || "The host ended with no answer.")));
    void listen();
  });
}

export async function checkGateway(system: System): Promise<Finding[]> {
  const launcher = launcherFile(companionFolder(system), system.platform);
  const host = crossSpawn.spawn(launcher, [], { env: system.env }) as ChildProcessWithoutNullStreams;
  const timer = setTimeout(() => host.kill(), PATIENCE_MS);
  host.stdin.on("error", () => {}); // It shows as the host's end.
  const requests = new Requests((message) => host.stdin.write(toFrame(message)));
  try {
    const { origin, problem, outdated } = await hearState(host, requests);
    if (problem) return [ok("Gateway", `answers at ${origin}`), failure("Servers", problem)];
    const servers = await requests.ask("check", null);
    return [
      ok("Gateway", `answers at ${origin}`),
      ...(outdated
        ? [note("Gateway", "It runs from before the last update.", "Restart your browsers.")]
        : []),
      ...servers.map(({ name, fault }) => (fault ? failure(name, fault) : ok(name, "is in place"))),
      ...(servers.length > 0
        ? []
        : [note("Servers", "There are none yet.", "Add a folder in the side panel, under Tools.")]),
    ];
  } catch (error) {
    const fix = `${setUpAgain()} If that does not help, read ${join(configFolder(system), LOG_FILE)}.`;
    return [failure("Gateway", `It did not start: ${messageOf(error)}`, fix)];
  } finally {
    clearTimeout(timer);
    host.stdin.end();
  }
}
