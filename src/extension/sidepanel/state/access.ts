import { browser } from "wxt/browser";
import { hostPattern } from "../../../core/settings/host.ts";

/**
 * Call this first in a click's handler: after an `await`, browsers no longer show the prompt. Nothing waits
 * for the answer, since whatever lacks its permission says so and has a button that asks again.
 */
export function askForAccess(hosts: string[]): void {
  if (hosts.length === 0) return;
  browser.permissions.request({ origins: [...new Set(hosts)].map(hostPattern) }).catch(() => false);
}
