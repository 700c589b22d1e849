import { clip } from "../../../core/lib/clip.ts";
import { serial } from "../../../core/lib/serial.ts";
import type { LoggedRun } from "../../messages/approvals.ts";
import { type CallRecord, needsUser, type Verdict } from "../../messages/run.ts";
import { openSplitStore } from "../private-store.ts";
import { announce } from "../tab-orders.ts";
import { showWaitingCount } from "../toolbar.ts";

const LOGGED_CHARACTERS = 24_000;
/** For the details of one run's calls. A run is written again before each change that it makes, so then less. */
const DETAIL_CHARACTERS = { underWay: 100_000, ended: 1_000_000 };
const BRIEF_CHARACTERS = 200;
/** A quick run that only reads is written once, at its end. */
const FIRST_SAVE_MS = 250;

export interface ActivityEntry extends LoggedRun {
  tabId: number;
  incognito?: boolean;
}

export interface LiveRun {
  entry: ActivityEntry;
  calls: { decide(verdict: Verdict, from: "panel"): void };
  stop(): void;
}

function withoutBulk(entry: ActivityEntry): ActivityEntry {
  const blocks = entry.blocks.map((block) => ({
    ...block,
    code: clip(block.code, LOGGED_CHARACTERS),
    text: clip(block.text, LOGGED_CHARACTERS),
    media: [],
  }));
  return { ...entry, blocks };
}

/** Every call is listed. The newest keep their details. */
function forLog(entry: ActivityEntry): ActivityEntry {
  let room = DETAIL_CHARACTERS[entry.endedAt === null ? "underWay" : "ended"];
  const calls = entry.calls.toReversed().map((call): CallRecord => {
    const size = room > 0 && call.args.length < room ? JSON.stringify(call).length : Number.POSITIVE_INFINITY;
    if (size <= room) {
      room -= size;
      return call;
    }
    const outcome = call.outcome && clip(call.outcome, BRIEF_CHARACTERS);
    return { ...call, args: clip(call.args, BRIEF_CHARACTERS), preview: undefined, outcome };
  });
  return withoutBulk({ ...entry, calls: calls.reverse() });
}

/** The runs under way, and a bounded log of past ones. Those of a private window never reach the disk. */
export class Activity {
  readonly #live = new Map<string, LiveRun>();
  readonly #logs = openSplitStore<ActivityEntry>("activity", { entries: 200, characters: 5_000_000 });
  readonly #inOrder = serial();
  /** Writes that have not begun. Each will store its run as it is by then. */
  readonly #saving = new Map<string, Promise<void>>();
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
    const live = new Map(this.#live);
    const logged = (await this.#logged())
      .filter(({ id }) => !live.has(id) && !this.#live.has(id))
      .map((entry) => (entry.endedAt === null ? { ...entry, interrupted: true } : entry));
    const underWay = [...new Map([...live, ...this.#live]).values()].map(({ entry }) => withoutBulk(entry));
    return [...underWay, ...logged].sort((a, b) => b.startedAt - a.startedAt);
  }

  /** To answer an approval or stop a run from the side panel. */
  live(runId: string): LiveRun | undefined {
    return this.#live.get(runId);
  }

  async clear(): Promise<void> {
    await this.#inOrder(() => this.#logs.clear());
    announce("activity");
  }

  begin(run: LiveRun): void {
    this.#live.set(run.entry.id, run);
    setTimeout(() => void this.save(run.entry.id), FIRST_SAVE_MS);
  }

  /** Resolves once the run, as it is now, would outlast the background. A log that cannot be written stops no run. */
  save(runId: string): Promise<void> {
    const entry = this.#live.get(runId)?.entry;
    if (!entry) return Promise.resolve();
    const saving =
      this.#saving.get(runId) ??
      this.#inOrder(() => {
        this.#saving.delete(runId);
        return this.#logs.for(entry).set(runId, forLog(entry));
      }).catch(() => undefined);
    this.#saving.set(runId, saving);
    return saving;
  }

  changed(): void {
    announce("activity");
    const waiting = [...this.#live.values()].flatMap(({ entry }) => entry.calls).filter(needsUser).length;
    if (waiting !== this.#waiting) showWaitingCount(waiting);
    this.#waiting = waiting;
  }

  async end(entry: ActivityEntry): Promise<void> {
    await this.save(entry.id);
    this.#live.delete(entry.id);
    this.changed();
  }

  async markUndone(changeIds: string[]): Promise<void> {
    function marks({ calls }: ActivityEntry): boolean {
      const changes = calls.flatMap(({ change }) => (change && changeIds.includes(change.id) ? change : []));
      for (const change of changes) change.undone = true;
      return changes.length > 0;
    }
    for (const { entry } of this.#live.values()) marks(entry);
    await this.#inOrder(async () => {
      for (const entry of (await this.#logged()).filter(marks))
        await this.#logs.for(entry).set(entry.id, entry);
    });
    announce("activity");
  }

  async #logged(): Promise<ActivityEntry[]> {
    return (
      await Promise.all([false, true].map((incognito) => this.#logs.for({ incognito }).values()))
    ).flat();
  }
}
