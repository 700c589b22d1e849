import { browser } from "wxt/browser";
import { RUN_PORT } from "../messages/run.ts";
import { WAITING_PORT } from "../messages/waiting.ts";
import { watchApprovals } from "./approvals/watch.ts";
import { dispatchCommands } from "./dispatcher.ts";
import { LESSON_COMMANDS } from "./learn/commands.ts";
import { endLesson } from "./learn/course.ts";
import { openWelcomeOnInstall } from "./local/welcome.ts";
import { PANEL_COMMANDS } from "./panel/commands.ts";
import { forgetClosedPrivateWindows } from "./private-store.ts";
import { registerScripts } from "./registration.ts";
import { serveRunPort } from "./runs/port.ts";
import { startServices } from "./services.ts";
import { warnStaleTabs } from "./stale-tabs.ts";
import { tabOf } from "./tab.ts";
import { TAB_COMMANDS } from "./tab-commands.ts";
import { announce, orderTab } from "./tab-orders.ts";
import { openPanelOnToolbarClick } from "./toolbar.ts";
import { serveWaitingPort } from "./warmth.ts";

/** Every listener is added before the first await: the browser wakes the background only for those. */
export function startBackground(): void {
  const ready = startServices();
  const register = async (): Promise<void> => {
    await registerScripts((await ready).settings.current());
    announce("settings");
  };

  dispatchCommands([...TAB_COMMANDS, ...PANEL_COMMANDS, ...LESSON_COMMANDS], ready);
  browser.runtime.onConnect.addListener((port) => {
    const tab = tabOf(port.sender);
    if (port.name === RUN_PORT && tab) serveRunPort(port, tab, ready);
    if (port.name === WAITING_PORT && tab) void serveWaitingPort(port, tab, ready);
  });
  browser.runtime.onInstalled.addListener(register);
  if (import.meta.env.FIREFOX) {
    browser.runtime.onInstalled.addListener(async () => warnStaleTabs((await ready).settings.current()));
  }
  browser.runtime.onStartup.addListener(register);
  browser.permissions.onAdded.addListener(register);
  browser.permissions.onRemoved.addListener(register);
  browser.tabs.onRemoved.addListener(async (tabId) => {
    const { adapters, memory } = await ready;
    adapters.forget(tabId);
    await memory.forget(tabId);
    await endLesson(await ready, tabId);
  });
  browser.tabs.onReplaced?.addListener(async (addedId, removedId) => {
    const { adapters, memory } = await ready;
    adapters.forget(removedId);
    await memory.move(removedId, addedId);
  });
  browser.windows.onRemoved.addListener(() => void ready.then(forgetClosedPrivateWindows));
  browser.commands.onCommand.addListener((name, tab) => {
    if (name === "stop-loop" && tab?.id !== undefined) void orderTab(tab.id, "stop");
  });
  watchApprovals(ready);
  openPanelOnToolbarClick();
  openWelcomeOnInstall();
}
