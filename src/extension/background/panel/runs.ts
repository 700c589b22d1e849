import * as z from "zod/mini";
import { panelCommands as spec } from "../../messages/panel.ts";
import { type Command, forPanel, forTabs } from "../dispatcher.ts";
import { loadScript } from "../registration.ts";

export const RUN_COMMANDS: Command[] = [
  forTabs({ name: "tab.loadScript", input: z.string().check(z.regex(/^[a-z-]+$/)) }, (name, _, tab) =>
    loadScript(tab.id, name),
  ),
  forPanel(spec.runs, (_, { activity }) => activity.entries()),
  forPanel(spec.waitingCount, (_, { activity }) => activity.waiting),
  forPanel(spec.decide, ({ runId, callId, decision }, { activity }) =>
    activity.live(runId)?.decide(callId, decision),
  ),
  forPanel(spec.stopRun, (runId, { activity }) => activity.live(runId)?.stop()),
  forPanel(spec.clearRuns, (_, { activity }) => activity.clear()),
];
