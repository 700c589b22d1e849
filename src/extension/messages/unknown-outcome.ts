import { writeResult } from "../../core/protocol/write.ts";
import type { CallRecord } from "./run.ts";

/** Tells the model of a run that broke off. What may have happened is never repeated blindly. */
export function unknownOutcomeMessage(calls: CallRecord[]): string {
  const named = (...statuses: CallRecord["status"][]): string =>
    calls
      .filter((call) => statuses.includes(call.status))
      .map(({ tool }) => tool)
      .join(", ");
  const notRun = named("queued", "approval", "denied", "skipped");
  const lines = [
    "Code Mode result: error",
    "The run was interrupted in the browser, so its outcome is unknown.",
    named("done") && `Calls that had completed: ${named("done")}.`,
    named("running") &&
      `Calls that were under way, and may or may not have taken effect: ${named("running")}.`,
    notRun && `Calls that were not run: ${notRun}.`,
    "Check what was done before you repeat anything that makes changes.",
  ];
  return writeResult(lines.filter(Boolean).join("\n"));
}
