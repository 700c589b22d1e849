import { browser } from "wxt/browser";
import type { ChangeTopic } from "../messages/command.ts";
import { type TabOrder, type TabReport, tabReportSchema } from "../messages/tab.ts";

/** Null when the tab runs no content runtime: it has no adapter, or was opened before it had one. */
export async function orderTab(tabId: number, order: TabOrder): Promise<TabReport | null> {
  const reply: unknown = await browser.tabs.sendMessage(tabId, { order }, { frameId: 0 }).catch(() => null);
  return tabReportSchema.safeParse(reply).data ?? null;
}

/** A tab shows its URL only where the extension has a host permission, which leaves out all other sites. */
export async function permittedTabIds(): Promise<number[]> {
  const tabs = await browser.tabs.query({});
  return tabs.flatMap(({ id, url }) => (id !== undefined && url?.startsWith("http") ? id : []));
}

/** Does not wait for the tabs, since a frozen one never answers. */
export async function refreshTabs(): Promise<void> {
  for (const id of await permittedTabIds()) void orderTab(id, "refresh");
}

const pending = new Set<ChangeTopic>();

/** Tells any open side panel. A burst, such as a run of 500 calls, becomes a few messages. */
export function announce(topic: ChangeTopic): void {
  if (pending.has(topic)) return;
  pending.add(topic);
  setTimeout(() => {
    pending.delete(topic);
    // This rejects when no panel is open.
    browser.runtime.sendMessage({ changed: topic }).catch(() => undefined);
  }, 30);
}
