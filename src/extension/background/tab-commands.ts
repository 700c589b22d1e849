import { writeSample } from "../../core/adapter/sample/write.ts";
import { tabCommands as spec } from "../messages/tab-commands.ts";
import { type Command, forTabs } from "./dispatcher.ts";
import { highlight } from "./highlight.ts";
import { loadScript } from "./registration.ts";
import { MEMORY_COMMANDS } from "./tab-memory-commands.ts";
import { announce } from "./tab-orders.ts";
import { reachServers } from "./tab-view.ts";

export const TAB_COMMANDS: Command[] = [
  ...MEMORY_COMMANDS,
  forTabs(spec.warm, async (_, services, tab) => {
    reachServers(services, tab);
    await services.adapters.forTab(tab).meta();
    if (services.rights.callable(tab).length > 0) services.runner.warm();
  }),
  forTabs(spec.reportChanged, () => announce("tabs")),
  forTabs(spec.loadScript, (name, _, tab) => loadScript(tab.id, name)),
  forTabs(spec.highlight, highlight),
  forTabs(spec.makeSample, (recording) => writeSample(recording, new Date())),

  forTabs(spec.transformRequest, (input, { adapters }, tab) => adapters.forTab(tab).transformRequest(input)),
  forTabs(spec.extractResponse, (input, { adapters }, tab) => adapters.forTab(tab).extractResponse(input)),
  forTabs(spec.decorateBubbles, (input, { adapters }, tab) => adapters.forTab(tab).decorateBubbles(input)),
  forTabs(spec.continueConversation, (input, { adapters }, tab) =>
    adapters.forTab(tab).continueConversation(input),
  ),
];
