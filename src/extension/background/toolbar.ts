import { browser } from "wxt/browser";

interface FirefoxSidebar {
  sidebarAction: { toggle(): Promise<void> };
}

export function openPanelOnToolbarClick(): void {
  if (import.meta.env.FIREFOX) {
    const { sidebarAction } = browser as unknown as FirefoxSidebar;
    browser.action.onClicked.addListener(() => void sidebarAction.toggle());
  } else {
    void browser.sidePanel.setPanelBehavior({ openPanelOnActionClick: true });
  }
}

/** On the toolbar of every tab, since the one that waits may be in the background. */
export function showWaitingCount(count: number): void {
  void browser.action.setBadgeBackgroundColor({ color: "#b45309" });
  void browser.action.setBadgeText({ text: count > 0 ? String(count) : "" });
}
