import { useEffect, useState, useSyncExternalStore } from "react";
import { type Browser, browser } from "wxt/browser";
import { LiveValue } from "./live-value.ts";

export interface WebTab {
  id: number;
  host: string;
  loading: boolean;
}

/** The browser shows a tab's URL only where the extension has the host's permission. */
function asWebTab({ id, url, status }: Browser.tabs.Tab): WebTab | null {
  if (id === undefined || !url?.startsWith("http")) return null;
  return { id, host: new URL(url).hostname, loading: status === "loading" };
}

async function findTab(): Promise<WebTab | null> {
  const openedAsTab = await browser.tabs.getCurrent();
  const tabs = await browser.tabs.query(openedAsTab ? {} : { active: true, currentWindow: true });
  const byLastUse = tabs.toSorted((a, b) => (b.lastAccessed ?? 0) - (a.lastAccessed ?? 0));
  return byLastUse.map(asWebTab).find(Boolean) ?? null;
}

/** The window's active tab or, for a panel that is itself a tab, the web tab that was active last. */
export function useActiveTab(): WebTab | null | undefined {
  const [tab] = useState(() => new LiveValue(findTab));
  useEffect(() => {
    const { tabs, permissions } = browser;
    const events = [tabs.onActivated, tabs.onUpdated, tabs.onRemoved, permissions.onAdded];
    for (const event of events) event.addListener(tab.refresh);
    void tab.refresh();
    return () => {
      for (const event of events) event.removeListener(tab.refresh);
    };
  }, [tab]);
  return useSyncExternalStore(tab.subscribe, () => tab.snapshot.value);
}
