import { browser } from "wxt/browser";
import { buildInstructions, type Instructions } from "../../core/instructions/build.ts";
import type { McpHub } from "../../core/mcp/hub.ts";
import type { Manifest } from "../../core/mcp/types.ts";
import type { Selection } from "../../core/settings/schema.ts";
import { selectedTools, siteOf } from "../../core/settings/selection.ts";
import type { ConversationStore } from "./conversation-store.ts";
import type { SettingsStore } from "./settings-store.ts";
import type { Tab } from "./tab.ts";
import type { TabMemory } from "./tab-memory.ts";
import { announce, orderTab } from "./tab-orders.ts";

export interface TabRights {
  /** The tab's own choice, else its site's defaults. */
  selection(tab: Tab): Selection;
  followsSite(tab: Tab): boolean;
  /** Null goes back to the site's defaults. */
  select(tab: Tab, selection: Selection | null): Promise<void>;
  /** Gives a tab that has made no choice of its own that of the tab or the conversation that it continues. */
  inherit(tab: Tab, selection: Selection | null | undefined): Promise<boolean>;
  isActive(tab: Tab): boolean;
  /** What the tab may call. A server that is down stays in, so that a call tries it again. */
  callable(tab: Tab): Manifest;
  /** What the model is told of: the callable servers that are not known to be down. */
  offered(tab: Tab): Manifest;
  toolCount(tab: Tab): number;
  instructions(tab: Tab, composerLimit: number | null | undefined): Instructions;
}

export function tabRights(
  settings: SettingsStore,
  hub: McpHub,
  memory: TabMemory,
  conversations: ConversationStore,
): TabRights {
  async function choose(tab: Tab, selection: Selection | null): Promise<void> {
    await memory.write(tab, { selection, token: memory.read(tab).token ?? crypto.randomUUID() });
    announce("tabs");
  }

  const rights: TabRights = {
    selection: (tab) => memory.read(tab).selection ?? siteOf(settings.current(), tab.host).defaults,
    followsSite: (tab) => memory.read(tab).selection === null,
    async select(tab, selection): Promise<void> {
      await choose(tab, selection);
      const { incognito } = await browser.tabs.get(tab.id).catch(() => ({ incognito: true }));
      await Promise.all([orderTab(tab.id, "refresh"), conversations.followSelection({ ...tab, incognito })]);
    },
    async inherit(tab, selection): Promise<boolean> {
      if (!selection || memory.read(tab).token !== null) return false;
      await choose(tab, selection);
      return true;
    },
    isActive: (tab) =>
      settings.current().enabled &&
      siteOf(settings.current(), tab.host).enabled &&
      rights.selection(tab).active,
    callable: (tab) =>
      rights.isActive(tab) ? selectedTools(hub.manifest(), settings.current(), rights.selection(tab)) : [],
    offered: (tab) => rights.callable(tab).filter(({ id }) => hub.status(id).state !== "failed"),
    toolCount: (tab) => rights.offered(tab).reduce((count, { tools }) => count + tools.length, 0),
    instructions(tab, composerLimit): Instructions {
      const { presetId } = rights.selection(tab);
      const preset = settings.current().presets.find(({ id }) => id === presetId && rights.isActive(tab));
      const { resultCharacters } = settings.current().loop;
      return buildInstructions({
        preset: preset?.content ?? "",
        manifest: rights.offered(tab),
        composerLimit,
        resultCharacters,
      });
    },
  };
  return rights;
}
