import { browser } from "wxt/browser";
import * as z from "zod/mini";
import { OPENABLE_VIEWS, type OpenableView, WANTED_VIEW } from "../messages/open-panel.ts";
import { type Tab, tabOf } from "./tab.ts";

interface FirefoxSidebar {
  sidebarAction: { toggle(): Promise<void>; isOpen(details: object): Promise<boolean> };
}

const openPanelSchema = z.object({ openPanel: z.enum(OPENABLE_VIEWS) });

async function openPanelAsTab(opener: Tab): Promise<void> {
  const url = `${location.origin}/sidepanel.html`;
  const { windowId, index } = await browser.tabs.get(opener.id);
  const open = (await browser.tabs.query({ windowId })).find((tab) => tab.url?.startsWith(url));
  if (open?.id === undefined) await browser.tabs.create({ url, windowId, index: index + 1 });
  else await browser.tabs.update(open.id, { active: true });
}

/** Call it with no await since the user's click. Firefox lets only its own buttons open the sidebar. */
export async function openPanel(tab: Tab, view: OpenableView): Promise<void> {
  const shown = import.meta.env.FIREFOX
    ? (browser as unknown as FirefoxSidebar).sidebarAction.isOpen({})
    : browser.sidePanel.open({ tabId: tab.id }).then(() => true);
  const [isShown] = await Promise.all([
    shown.catch(() => false),
    browser.storage.session.set({ [WANTED_VIEW]: view }),
  ]);
  if (!isShown) await openPanelAsTab(tab);
}

export function openPanelOnToolbarClick(): void {
  if (import.meta.env.FIREFOX) {
    const { sidebarAction } = browser as unknown as FirefoxSidebar;
    browser.action.onClicked.addListener(() => void sidebarAction.toggle());
  } else {
    void browser.sidePanel.setPanelBehavior({ openPanelOnActionClick: true });
  }
  browser.runtime.onMessage.addListener((message, sender) => {
    const view = openPanelSchema.safeParse(message).data?.openPanel;
    const tab = tabOf(sender);
    if (view && tab) void openPanel(tab, view);
  });
}

/** On the toolbar of every tab, since the one that waits may be in the background. */
export function showWaitingCount(count: number): void {
  void browser.action.setBadgeBackgroundColor({ color: "#b45309" });
  void browser.action.setBadgeText({ text: count > 0 ? String(count) : "" });
}
