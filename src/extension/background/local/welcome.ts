import { browser } from "wxt/browser";

export function openWelcomeOnInstall(): void {
  browser.runtime.onInstalled.addListener(({ reason }) => {
    if (reason === "install") void browser.tabs.create({ url: `${location.origin}/welcome.html` });
  });
}
