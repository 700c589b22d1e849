import type { Browser } from "wxt/browser";
import { stayAwakeFor } from "./keep-awake.ts";
import type { Services } from "./services.ts";
import type { Tab } from "./tab.ts";
import { reachServers } from "./tab-view.ts";

/** Well before the sandboxes are released. */
const AGAIN_MS = 25_000;
/** A page that seems to answer for longer is stuck, and must not keep everything running. */
const LONGEST_WAIT_MS = 20 * 60_000;

/** Starts what a step needs. Each part lets go by itself after a minute unused. */
export async function warm(services: Services, tab: Tab): Promise<void> {
  reachServers(services, tab);
  await services.adapters.forTab(tab).meta();
  if (services.rights.callable(tab).length > 0) services.runner.warm();
}

export async function serveWaitingPort(
  port: Browser.runtime.Port,
  tab: Tab,
  ready: Promise<Services>,
): Promise<void> {
  let deadline: ReturnType<typeof setTimeout> | undefined;
  const over = new Promise<unknown>((resolve) => {
    port.onDisconnect.addListener(resolve);
    deadline = setTimeout(resolve, LONGEST_WAIT_MS);
  });
  const services = await ready;
  const again = (): void => void warm(services, tab).catch(() => undefined);
  const timer = setInterval(again, AGAIN_MS);
  again();
  await stayAwakeFor(over);
  clearInterval(timer);
  clearTimeout(deadline);
}
