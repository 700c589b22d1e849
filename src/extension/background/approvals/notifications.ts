import { browser } from "wxt/browser";
import { resolveLanguage, translate } from "../../../core/i18n/catalogues.ts";
import { notice } from "../../../core/i18n/notice.ts";
import type { Settings } from "../../../core/settings/schema.ts";
import type { Tab } from "../tab.ts";

const ID_PREFIX = "waiting-";

/** The permission is the user's switch. */
async function permitted(): Promise<boolean> {
  return (await browser.permissions.contains({ permissions: ["notifications"] })) && !!browser.notifications;
}

/** The system may keep a notification, or show it on a locked screen, so it holds no more than the site's name. */
export async function notifyWaiting(tab: Tab, settings: Settings): Promise<void> {
  if (!(await permitted())) return;
  const language = resolveLanguage(settings.language, browser.i18n.getUILanguage());
  const message = tab.incognito ? notice("panelNotifyPrivate") : notice("panelNotifyWaiting", tab.host);
  await browser.notifications.create(ID_PREFIX + tab.id, {
    type: "basic",
    iconUrl: `${location.origin}/icon/128.png`,
    title: "Chat Plus",
    message: translate(message, language),
  });
}

export async function clearNotification(tabId: number): Promise<void> {
  if (await permitted()) await browser.notifications.clear(ID_PREFIX + tabId);
}

async function showTab(notificationId: string): Promise<void> {
  const tabId = Number(notificationId.slice(ID_PREFIX.length));
  const tab = await browser.tabs.update(tabId, { active: true }).catch(() => undefined);
  if (tab) await browser.windows.update(tab.windowId, { focused: true });
  await clearNotification(tabId);
}

/** The API exists only once it is permitted. Adding the listener twice has no effect. */
export function followNotificationClicks(): void {
  browser.notifications?.onClicked.addListener(showTab);
}
