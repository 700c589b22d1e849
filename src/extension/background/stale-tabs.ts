import { browser } from "wxt/browser";
import { resolveLanguage, translate } from "../../core/i18n/catalogues.ts";
import { notice } from "../../core/i18n/notice.ts";
import type { Settings } from "../../core/settings/schema.ts";
import { orderTab, permittedTabIds } from "./tab-orders.ts";

/** Runs in the page, by itself. */
function replacePill(text: string): void {
  const pill = document.querySelector("chat-plus-pill")?.shadowRoot?.querySelector<HTMLElement>(".pill");
  pill?.parentElement?.replaceChildren(pill);
  pill?.replaceChildren(text);
  pill?.style.setProperty("padding", "8px 14px");
}

/** An update in Firefox ends the scripts of open tabs without a word, and leaves their pills as they were. */
export async function warnStaleTabs({ language }: Settings): Promise<void> {
  const args: [string] = [
    translate(notice("pageOrphaned"), resolveLanguage(language, browser.i18n.getUILanguage())),
  ];
  const warn = async (tabId: number): Promise<unknown> =>
    (await orderTab(tabId, "report")) ??
    browser.scripting.executeScript({ target: { tabId }, func: replacePill, args });
  await Promise.allSettled((await permittedTabIds()).map(warn));
}
