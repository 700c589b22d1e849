import type { Browser } from "wxt/browser";

export interface Tab {
  id: number;
  host: string;
  /** In a private window, of which nothing may reach the disk. */
  incognito?: boolean;
}

/** The chat tab that a message or port came from, as the browser vouches for it. */
export function tabOf(sender: Browser.runtime.MessageSender | undefined): Tab | null {
  const id = sender?.tab?.id;
  if (id === undefined || sender?.frameId !== 0 || !sender.url?.startsWith("http")) return null;
  return { id, host: new URL(sender.url).hostname, incognito: sender.tab?.incognito };
}
