import { browser } from "wxt/browser";
import { CodeRunner } from "../../core/code-mode/runner.ts";
import { McpHub } from "../../core/mcp/hub.ts";
import type { PillPosition } from "../messages/tab.ts";
import type { Conversation } from "../messages/tab-commands.ts";
import { Adapters } from "./adapters.ts";
import { type BoundedStore, openBoundedStore, openStore } from "./database.ts";
import { stayAwakeFor } from "./keep-awake.ts";
import { hasHostPermission, registerScripts } from "./registration.ts";
import { Activity } from "./runs/activity.ts";
import { spawnWorker } from "./sandbox/spawn.ts";
import { openSettings, type SettingsStore } from "./settings-store.ts";
import { TabMemory } from "./tab-memory.ts";
import { announce, refreshTabs } from "./tab-orders.ts";
import { type TabRights, tabRights } from "./tab-rights.ts";

export interface Services {
  settings: SettingsStore;
  hub: McpHub;
  memory: TabMemory;
  rights: TabRights;
  adapters: Adapters;
  runner: CodeRunner;
  activity: Activity;
  /** By host and address. */
  conversations: BoundedStore<Conversation>;
  /** Code Mode's `state` and its kept results, by host and conversation. */
  codeMemory: BoundedStore<string>;
  /** By host. */
  pillPositions: BoundedStore<PillPosition>;
}

export async function startServices(): Promise<Services> {
  const hub = new McpHub({
    store: openStore("servers"),
    hasPermission: (url) => hasHostPermission(new URL(url).hostname),
    identity: {
      redirectUrl: browser.identity.getRedirectURL(),
      launch: async (url) =>
        (await stayAwakeFor(browser.identity.launchWebAuthFlow({ url, interactive: true }))) ?? "",
    },
    onChange(): void {
      announce("servers");
      void refreshTabs();
    },
  });
  const [settings, memory] = await Promise.all([
    openSettings(async (next) => {
      await Promise.all([hub.configure(next.servers), registerScripts(next)]);
      announce("settings");
      await refreshTabs();
    }),
    TabMemory.open(),
  ]);
  await hub.configure(settings.current().servers);

  return {
    settings,
    hub,
    memory,
    rights: tabRights(settings, hub, memory),
    adapters: new Adapters(spawnWorker, settings.current),
    runner: new CodeRunner(spawnWorker),
    activity: new Activity(),
    conversations: openBoundedStore("conversations", { entries: 500, characters: 1_000_000 }),
    codeMemory: openBoundedStore("code-memory", { entries: 300, characters: 40_000_000 }),
    pillPositions: openBoundedStore("pill-positions", { entries: 100, characters: 10_000 }),
  };
}
