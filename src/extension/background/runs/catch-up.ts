import { forPage, type RunEvent } from "../../messages/run.ts";
import type { Services } from "../services.ts";
import type { Tab } from "../tab.ts";
import { Run } from "./run.ts";

/** What a page has missed of its run while it was frozen or in the browser's cache, or since its port closed. */
export async function catchUp(
  { activity, keptResults }: Services,
  tab: Tab,
  { runId, portClosed }: { runId: string; portClosed: boolean },
): Promise<{ events: RunEvent[]; over: boolean }> {
  const live = activity.live(runId);
  // A port that opens while the background stops can be closed at the page's end alone, yet start its run.
  if (portClosed && live?.entry.tabId === tab.id) live.stop();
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
