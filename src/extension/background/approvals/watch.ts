import { browser } from "wxt/browser";
import type { Services } from "../services.ts";
import { clearNotification, followNotificationClicks } from "./notifications.ts";

export function watchApprovals(ready: Promise<Services>): void {
  followNotificationClicks();
  browser.permissions.onAdded.addListener(followNotificationClicks);
  browser.tabs.onRemoved.addListener(async (tabId) => {
    await (await ready).approvals.grants.forgetTab(tabId);
    await clearNotification(tabId);
  });
}
