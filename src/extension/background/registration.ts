import { browser } from "wxt/browser";
import { serial } from "../../core/lib/serial.ts";
import { hostPattern } from "../../core/settings/host.ts";
import type { Settings } from "../../core/settings/schema.ts";
import { hostsWithAdapter } from "./adapters.ts";
import { hostsBeingLearned } from "./learn/lessons.ts";

const inOrder = serial();

export function hasHostPermission(host: string): Promise<boolean> {
  // This rejects for a name that makes no valid pattern.
  return browser.permissions.contains({ origins: [hostPattern(host)] }).catch(() => false);
}

/** Puts our scripts on the hosts that have an enabled adapter and a permission, and nowhere else. */
export function registerScripts(settings: Settings): Promise<void> {
  return inOrder(async () => {
    const hosts = [...new Set([...hostsWithAdapter(settings), ...(await hostsBeingLearned())])];
    const permitted = await Promise.all(hosts.map(hasHostPermission));
    const matches = hosts.filter((_, index) => permitted[index]).map(hostPattern);
    const registered = await browser.scripting.getRegisteredContentScripts();
    if (registered[0]?.matches?.toSorted().join() === matches.toSorted().join()) return;

    const shared = { matches, runAt: "document_start" as const };
    const scripts = [
      { ...shared, id: "page-monitor", js: ["page-monitor.js"], world: "MAIN" as const },
      { ...shared, id: "runtime", js: ["runtime.js"] },
    ];
    if (matches.length === 0) await browser.scripting.unregisterContentScripts();
    else if (registered.length > 0) await browser.scripting.updateContentScripts(scripts);
    else await browser.scripting.registerContentScripts(scripts);
  });
}

/** Runs `entrypoints/on-demand-NAME.ts` in the tab, also while its page is still loading. */
export async function loadScript(tabId: number, name: string): Promise<void> {
  await browser.scripting.executeScript({
    target: { tabId },
    files: [`/on-demand-${name}.js`],
    injectImmediately: true,
  });
}
