import bundledAdapters from "virtual:bundled-adapters";
import { prependInjection } from "../../../core/protocol/write.ts";
import { panelCommands as spec } from "../../messages/panel.ts";
import { type Command, forPanel } from "../dispatcher.ts";
import { orderTab } from "../tab-orders.ts";
import { tabView } from "../tab-view.ts";

export const SITE_COMMANDS: Command[] = [
  forPanel(spec.tabChoice, async (tab, services) => {
    const { rights } = services;
    const { instructions } = await tabView(services, tab);
    return {
      selection: rights.selection(tab),
      followsSite: rights.followsSite(tab),
      toolCount: rights.toolCount(tab),
      injection: prependInjection(instructions.text, "", "system"),
    };
  }),
  forPanel(spec.select, ({ tab, selection }, { rights }) => rights.select(tab, selection)),
  forPanel(spec.orderTab, ({ tabId, order }) => orderTab(tabId, order)),
  forPanel(spec.bundledScript, (id) => bundledAdapters.find((adapter) => adapter.id === id)?.script ?? ""),
];
