import { checkScript } from "../../../core/adapter/check/check.ts";
import { replayTraffic } from "../../../core/adapter/sample/replay.ts";
import { panelCommands as spec } from "../../messages/panel.ts";
import { type Command, forPanel } from "../dispatcher.ts";

/** For the editor: each runs a script that is not installed. */
export const SCRIPT_COMMANDS: Command[] = [
  forPanel(spec.checkScript, (script, { adapters }) =>
    checkScript(script, (text, use) => adapters.withScript(text, use)),
  ),
  forPanel(spec.tryTraffic, ({ script, sample }, { adapters }) =>
    adapters.withScript(script, async (adapter) => ({
      meta: await adapter.meta(),
      replay: await replayTraffic(adapter, sample.exchanges, sample.state),
    })),
  ),
  forPanel(spec.tryBubbles, ({ script, input }, { adapters }) =>
    adapters.withScript(script, (adapter) => adapter.decorateBubbles(input)),
  ),
  forPanel(spec.tryComposer, ({ script, input }, { adapters }) =>
    adapters.withScript(script, (adapter) => adapter.continueConversation(input)),
  ),
];
