import { type Browser, browser } from "wxt/browser";
import { serial } from "../../../core/lib/serial.ts";
import type { SpawnWorker, WorkerChannel } from "../../../core/sandbox/channel.ts";
import { LIFELINE_PORT, workerLostSchema } from "../../messages/offscreen.ts";

type Listeners = Parameters<SpawnWorker>[0];

interface Client {
  url: string;
  postMessage(message: null, transfer: Transferable[]): void;
}
declare const clients: { matchAll(options: { includeUncontrolled: true }): Promise<Client[]> };

/** The offscreen document, and the Workers in it. */
interface Host {
  client: Client;
  workers: Set<Listeners>;
}

const inOrder = serial();
let host: Host | undefined;

async function closeDocument(): Promise<void> {
  host = undefined;
  // This rejects when there is none, or when it is closing by itself.
  await browser.offscreen.closeDocument().catch(() => undefined);
}

async function openHost(): Promise<Host> {
  const workers = new Set<Listeners>();
  const follow = (port: Browser.runtime.Port): void => {
    if (port.name !== LIFELINE_PORT || port.sender?.tab) return;
    browser.runtime.onConnect.removeListener(follow);
    port.onDisconnect.addListener(() => {
      if (host?.workers === workers) host = undefined;
      for (const worker of workers) worker.lost("The sandbox page closed.");
    });
  };
  await closeDocument();
  browser.runtime.onConnect.addListener(follow);
  await browser.offscreen.createDocument({
    url: "offscreen.html",
    reasons: ["WORKERS", "IFRAME_SCRIPTING"],
    justification: "Runs adapter scripts and Code Mode blocks in a sandbox.",
  });
  const pages = await clients.matchAll({ includeUncontrolled: true });
  const client = pages.find(({ url }) => url === `${location.origin}/offscreen.html`);
  if (!client) throw new Error("The sandbox page did not open.");
  return { client, workers };
}

/** Chrome's service worker cannot start Workers, and its store allows an interpreter only in a sandbox page. */
export function startOffscreenWorker(on: Listeners): Promise<WorkerChannel> {
  return inOrder(async () => {
    host ??= await openHost();
    const { client, workers } = host;
    const [line, control] = [new MessageChannel(), new MessageChannel()];
    line.port1.onmessage = ({ data }) => on.message(data);
    control.port1.onmessage = ({ data }) => on.lost(workerLostSchema.parse(data).lost);
    workers.add(on);
    client.postMessage(null, [line.port2, control.port2]);
    return {
      post: (message) => line.port1.postMessage(message),
      terminate(): void {
        line.port1.close();
        control.port1.onmessage = null;
        control.port1.postMessage(null);
        workers.delete(on);
        // The frame has a process of its own, whose memory goes with the document.
        void inOrder(async () => host?.workers.size === 0 && closeDocument());
      },
    };
  });
}
