import { forPage, type RunEvent } from "../../messages/run.ts";
import type { Services } from "../services.ts";
import type { Tab } from "../tab.ts";
import { Run } from "./run.ts";

/** What a page has missed of its run while it was frozen or in the browser's cache. */
export async function catchUp(
  { activity, keptResults }: Services,
  tab: Tab,
  runId: string,
): Promise<{ events: RunEvent[]; over: boolean }> {
  const live = activity.live(runId);
  const over = !(live instanceof Run) || (await live.isOver());
  const entry = live?.entry ?? (await activity.entries()).find(({ id }) => id === runId);
  const kept = (await keptResults.all(tab)).find(({ id }) => id === runId);
  const known = entry?.host === tab.host && (!over || kept?.ending) ? entry : undefined;
  const events: RunEvent[] = [
    ...(known?.calls ?? []).map((call) => forPage({ type: "call", call })),
    ...(known?.blocks ?? []).map(({ code: _, ...block }, index) => ({
      type: "block" as const,
      index,
      block,
    })),
  ];
  if (kept?.ending) events.push({ type: "finished", message: kept.text, files: kept.files, ...kept.ending });
  return { events, over };
}
