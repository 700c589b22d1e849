import { checkScript } from "../../../core/adapter/check/check.ts";
import { lessonCommands } from "../../messages/learn.ts";
import { panelCommands as spec } from "../../messages/panel.ts";
import { type Command, forPanel } from "../dispatcher.ts";

/** For the editor: each runs a script that is not installed. */
export const SCRIPT_COMMANDS: Command[] = [
  forPanel(spec.checkScript, (script, { adapters }) =>
    checkScript(script, (text, use) => adapters.withScript(text, use)),
  ),
  forPanel(lessonCommands.trySample, async ({ script, sample }, { adapters }) => {
    const { runSample } = await import("../../../core/adapter/sample/verdicts.ts");
    const { verdicts, answer } = await adapters.withScript(script, (adapter) => runSample(adapter, sample));
    return { verdicts, answer };
  }),
];
