import { browser } from "wxt/browser";
import { writeSample } from "../../core/adapter/sample/write.ts";
import { tabCommands as spec } from "../messages/tab-commands.ts";
import { type Command, forTabs } from "./dispatcher.ts";
import { highlight } from "./highlight.ts";
import { loadRecorder } from "./registration.ts";
import { announce } from "./tab-orders.ts";
import { reachServers, tabView } from "./tab-view.ts";

export const TAB_COMMANDS: Command[] = [
  forTabs(spec.view, (_, services, tab) => tabView(services, tab)),
  forTabs(spec.inherit, async (_, { memory, pillPositions }, tab) => {
    const { results, draft } = memory.read(tab);
    if (draft !== null) await memory.write(tab, { draft: null });
    return { results, draft, pillPosition: (await pillPositions.get(tab.host)) ?? null };
  }),
  forTabs(spec.warm, async (_, services, tab) => {
    reachServers(services, tab);
    await services.adapters.forTab(tab).meta();
    if (services.rights.callable(tab).length > 0) services.runner.warm();
  }),
  forTabs(spec.reportChanged, () => announce("tabs")),
  forTabs(spec.settleResult, (resultId, { memory }, tab) =>
    memory.write(tab, { results: memory.read(tab).results.filter(({ id }) => id !== resultId) }),
  ),
  forTabs(spec.leaveDraft, (draft, { memory }, tab) => memory.write(tab, { draft })),
  forTabs(spec.loadScript, async (name, _, tab) => {
    await browser.scripting.executeScript({
      target: { tabId: tab.id },
      files: [`/on-demand-${name}.js`],
      injectImmediately: true,
    });
  }),
  forTabs(spec.highlight, highlight),
  forTabs(spec.loadRecorder, (_, __, tab) => loadRecorder(tab.id)),
  forTabs(spec.makeSample, (recording) => writeSample(recording, new Date())),
  forTabs(spec.movePill, (position, { pillPositions }, tab) => pillPositions.set(tab.host, position)),

  forTabs(
    spec.readConversation,
    async (address, { conversations }, tab) => (await conversations.get(`${tab.host} ${address}`)) ?? null,
  ),
  forTabs(spec.saveConversation, ({ address, conversation }, { conversations }, tab) =>
    conversations.set(`${tab.host} ${address}`, conversation),
  ),

  forTabs(spec.transformRequest, (input, { adapters }, tab) => adapters.forTab(tab).transformRequest(input)),
  forTabs(spec.extractResponse, (input, { adapters }, tab) => adapters.forTab(tab).extractResponse(input)),
  forTabs(spec.decorateBubbles, (input, { adapters }, tab) => adapters.forTab(tab).decorateBubbles(input)),
  forTabs(spec.continueConversation, (input, { adapters }, tab) =>
    adapters.forTab(tab).continueConversation(input),
  ),
];
