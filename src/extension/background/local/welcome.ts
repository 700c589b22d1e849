import { browser } from "wxt/browser";

const WELCOMED = "welcomed";

export function openWelcomeOnInstall(): void {
  browser.runtime.onInstalled.addListener(async ({ reason }) => {
    // A temporary add-on is installed anew after each start of Firefox, and may still have its settings.
    if (reason !== "install" || (await browser.storage.local.get(WELCOMED))[WELCOMED]) return;
    await browser.storage.local.set({ [WELCOMED]: true });
    await browser.tabs.create({ url: `${location.origin}/welcome.html` });
  });
}
