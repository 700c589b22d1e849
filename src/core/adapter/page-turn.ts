// Where traffic cannot be read, the page itself stands in for it. The text that left the composer is then a
// request to this address, and the text of the bubble that follows is its response.
import type { AdapterMeta, WatchRule } from "./contract.ts";

export const PAGE_TURN_URL = "chat-plus:page";

export const PAGE_TURN_RULE: WatchRule = { url: "^chat-plus:page$", role: "send" };

export function readsPage({ watch }: Pick<AdapterMeta, "watch">): boolean {
  return watch?.some(({ url }) => url === PAGE_TURN_RULE.url) ?? false;
}
