import { panelCommands as spec } from "../../messages/panel.ts";
import { type Command, forPanel } from "../dispatcher.ts";

export const RUN_COMMANDS: Command[] = [
  forPanel(spec.runs, (_, { activity }) => activity.entries()),
  forPanel(spec.waitingCount, (_, { activity }) => activity.waiting),
  forPanel(spec.decide, ({ runId, callId, decision }, { activity }) =>
    activity.live(runId)?.decide(callId, decision),
  ),
  forPanel(spec.stopRun, (runId, { activity }) => activity.live(runId)?.stop()),
  forPanel(spec.clearRuns, (_, { activity }) => activity.clear()),
];
