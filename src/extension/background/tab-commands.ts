import { writeSample } from "../../core/adapter/sample/write.ts";
import { compareSent } from "../../core/adapter/sent-text.ts";
import { tabCommands as spec } from "../messages/tab-commands.ts";
import { cutAnswerNote, readResponses } from "./answers.ts";
import { type Command, forTabs } from "./dispatcher.ts";
import { highlight } from "./highlight.ts";
import { PROMPT_COMMANDS } from "./prompts.ts";
import { loadScript } from "./registration.ts";
import { MEMORY_COMMANDS } from "./tab-memory-commands.ts";
import { announce } from "./tab-orders.ts";
import { warm } from "./warmth.ts";

export const TAB_COMMANDS: Command[] = [
  ...MEMORY_COMMANDS,
  ...PROMPT_COMMANDS,
  forTabs(spec.warm, (briefingDue, services, tab) => {
    // A folder's branch, tree and AGENTS.md may have changed since its server was listed.
    for (const { id, instructions } of briefingDue ? services.rights.offered(tab) : [])
      if (instructions) void services.hub.refreshInstructions(id);
    return warm(services, tab);
  }),
  forTabs(spec.reportChanged, () => announce("tabs")),
  forTabs(spec.loadScript, (name, _, tab) => loadScript(tab.id, name)),
  forTabs(spec.highlight, highlight),
  forTabs(spec.makeSample, (recording) => writeSample(recording, new Date())),

  forTabs(spec.transformRequest, (input, { adapters }, tab) => adapters.forTab(tab).transformRequest(input)),
  forTabs(spec.extractResponse, readResponses),
  forTabs(spec.cutAnswerNote, cutAnswerNote),
  forTabs(spec.compareSent, ({ wrote, userText, request }) => compareSent(wrote, userText, request)),
  forTabs(spec.decorateBubbles, (input, { adapters }, tab) => adapters.forTab(tab).decorateBubbles(input)),
  forTabs(spec.continueConversation, (input, { adapters }, tab) =>
    adapters.forTab(tab).continueConversation(input),
  ),
];
