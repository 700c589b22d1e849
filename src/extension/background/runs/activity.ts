import { clip } from "../../../core/lib/clip.ts";
import type { Decision, RunRecord } from "../../messages/run.ts";
import { openBoundedStore } from "../database.ts";
import { announce } from "../tab-orders.ts";
import { showWaitingCount } from "../toolbar.ts";

const LOGGED_CHARACTERS = 24_000;

export interface ActivityEntry extends RunRecord {
  tabId: number;
  host: string;
  /** The background was stopped during the run, so how it ended is not known. */
  interrupted?: boolean;
}

export interface LiveRun {
  entry: ActivityEntry;
  decide(callId: number, decision: Decision): void;
  stop(): void;
}

function forLog(entry: ActivityEntry): ActivityEntry {
  const blocks = entry.blocks.map((block) => ({
    ...block,
    code: clip(block.code, LOGGED_CHARACTERS),
    text: clip(block.text, LOGGED_CHARACTERS),
    media: [],
  }));
  return { ...entry, blocks };
}

/** The runs under way, and a bounded log of past ones. */
export class Activity {
  readonly #live = new Map<string, LiveRun>();
  readonly #log = openBoundedStore<ActivityEntry>("activity", { entries: 200, characters: 5_000_000 });
  #waiting = 0;

  constructor() {
    // A badge outlives the background that set it, and its runs do not.
    showWaitingCount(0);
  }

  /** How many approvals and forms are open. */
  get waiting(): number {
    return this.#waiting;
  }

  /** Newest first. */
  async entries(): Promise<ActivityEntry[]> {
    const logged = (await this.#log.values())
      .filter(({ id }) => !this.#live.has(id))
      .map((entry) => (entry.endedAt === null ? { ...entry, interrupted: true } : entry));
    const live = [...this.#live.values()].map(({ entry }) => forLog(entry));
    return [...live, ...logged].sort((a, b) => b.startedAt - a.startedAt);
  }

  /** To answer an approval or stop a run from the side panel. */
  live(runId: string): LiveRun | undefined {
    return this.#live.get(runId);
  }

  async clear(): Promise<void> {
    await this.#log.clear();
    announce("activity");
  }

  begin(run: LiveRun): void {
    this.#live.set(run.entry.id, run);
    void this.#log.set(run.entry.id, forLog(run.entry));
  }

  changed(): void {
    announce("activity");
    const waiting = [...this.#live.values()]
      .flatMap(({ entry }) => entry.calls)
      .filter((call) => call.status === "approval" || call.form).length;
    if (waiting !== this.#waiting) showWaitingCount(waiting);
    this.#waiting = waiting;
  }

  async end(entry: ActivityEntry): Promise<void> {
    await this.#log.set(entry.id, forLog(entry));
    this.#live.delete(entry.id);
    this.changed();
  }
}
