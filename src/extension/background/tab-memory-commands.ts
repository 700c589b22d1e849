import { upsert } from "../../core/settings/edits.ts";
import { tabCommands as spec } from "../messages/tab-commands.ts";
import { type Command, forTabs } from "./dispatcher.ts";
import { catchUp } from "./runs/catch-up.ts";
import { orderTab } from "./tab-orders.ts";
import { tabView } from "./tab-view.ts";

const KEPT_CONVERSATIONS = 10;

/** What a tab asks to have remembered beyond its page, and gets back. */
export const MEMORY_COMMANDS: Command[] = [
  forTabs(spec.view, async (token, services, tab) => {
    const original = services.memory.besides(tab).find((other) => token !== null && other.token === token);
    await services.rights.inherit(tab, original?.selection);
    return tabView(services, tab);
  }),
  forTabs(spec.inherit, async (_, { memory, keptResults, pillPositions }, tab) => {
    const results = await keptResults.all(tab);
    const { settled, conversations, draft } = memory.read(tab);
    if (draft !== null) await memory.write(tab, { draft: null });
    return {
      results,
      settled,
      conversations,
      draft,
      pillPosition: (await pillPositions.for(tab).get(tab.host)) ?? null,
    };
  }),
  forTabs(spec.leaveDraft, (draft, { memory }, tab) => memory.write(tab, { draft })),
  forTabs(spec.movePill, (position, { pillPositions }, tab) =>
    pillPositions.for(tab).set(tab.host, position),
  ),

  forTabs(spec.catchUp, (question, services, tab) => catchUp(services, tab, question)),
  forTabs(spec.settleResult, (resultId, { keptResults }, tab) => keptResults.settle(tab, resultId)),
  forTabs(spec.unsettleResult, (resultId, { keptResults }, tab) => keptResults.unsettle(tab, resultId)),
  forTabs(spec.settleNotes, (ids, { notes }, tab) => notes.settle(tab, ids)),
  forTabs(spec.spoke, (_, { memory }, tab) => memory.write(tab, { spokeAt: Date.now() })),
  forTabs(spec.claimAnswer, (claim, { claims }, tab) => claims.claim(tab, claim)),

  forTabs(spec.readConversation, async (address, { conversations, rights }, tab) => {
    const stored = await conversations.open(tab, address);
    if (await rights.inherit(tab, stored?.selection)) await orderTab(tab.id, "refresh");
    return stored ? { id: stored.id, briefing: stored.briefing } : null;
  }),
  forTabs(spec.saveConversation, ({ address, conversation }, { conversations }, tab) =>
    conversations.save(tab, address, conversation),
  ),
  forTabs(spec.keepConversation, (conversation, { memory }, tab) =>
    memory.write(tab, {
      conversations: upsert(memory.read(tab).conversations, [conversation]).slice(-KEPT_CONVERSATIONS),
    }),
  ),
];
