import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, readFileSync } from "node:fs";
import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { onTestFinished, vi } from "vitest";
import { readFrames, toFrame } from "../../src/companion/host/frames.ts";
import { companionMessageSchema, type GatewayState } from "../../src/core/local/protocol.ts";
import { Requests } from "../../src/core/local/requests.ts";
import { gatewayServerUrl } from "../../src/core/mcp/pairing.ts";
import type { Home } from "./home.ts";

/**
 * A process named like a browser, which starts the registered host with a desktop's bare environment, and
 * lives on after the host until it is told to quit.
 */
export async function openBrowser(home: Home) {
  const program = home.at("chromium");
  if (!existsSync(program)) copyFileSync("/bin/sh", program);
  const manifest = home.at(".config/chromium/NativeMessagingHosts/chat_plus.json");
  const child = spawn(
    program,
    ["-c", '"$0" 3<&-; read _ <&3', JSON.parse(readFileSync(manifest, "utf8")).path],
    {
      env: { HOME: home.path, PATH: "/usr/bin:/bin", SHELL: "/bin/sh" },
      stdio: ["pipe", "pipe", "inherit", "pipe"],
    },
  );
  const exited = once(child, "exit");
  const requests = new Requests((message) => child.stdin!.write(toFrame(message)));
  let state: GatewayState | undefined;
  let failure: unknown;
  void (async () => {
    for await (const received of readFrames(child.stdout!)) {
      const message = companionMessageSchema.parse(received);
      if (message.type === "state") state = message.state;
      else if ("id" in message) requests.settle(message);
      else failure = message;
    }
  })();

  const browser = {
    state: () => state!,
    ask: requests.ask.bind(requests) as Requests["ask"],
    keyOf: (name: string) => state!.servers.find((server) => server.name === name)!.key,
    urlOf: (name: string) => gatewayServerUrl(state!.origin, browser.keyOf(name)),

    async connect(name: string) {
      const client = new Client({ name: "test", version: "1" });
      const requestInit = { headers: { authorization: `Bearer ${state!.token}` } };
      await client.connect(new StreamableHTTPClientTransport(new URL(browser.urlOf(name)), { requestInit }));
      onTestFinished(() => client.close());
      return client;
    },

    /** As when the extension's background is stopped. */
    dropHost: () => void child.stdin!.end(),
    async quit() {
      browser.dropHost();
      child.kill();
      await exited;
    },
  };
  onTestFinished(browser.quit);
  await vi.waitUntil(() => state ?? failure, { timeout: 50_000, interval: 20 });
  if (failure) throw new Error(JSON.stringify(failure));
  return browser;
}
