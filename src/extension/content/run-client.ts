import { browser } from "wxt/browser";
import type { Attachment } from "../../core/code-mode/types.ts";
import type { Hold } from "../../core/turn/state.ts";
import {
  applyRunEvent,
  interruptedCall,
  newRunRecord,
  RUN_PORT,
  type RunEvent,
  type RunOrder,
  type RunRecord,
  type RunStart,
} from "../messages/run.ts";
import { unknownOutcomeMessage } from "../messages/unknown-outcome.ts";
import { ask, isOrphaned } from "./background.ts";

export interface RunEnd {
  text: string;
  files?: Attachment[];
  failure: string | null;
  hold: Hold | null;
}

export interface RunClient {
  record: RunRecord;
  order(order: Exclude<RunOrder, RunStart>): void;
  /** Asks how the run stands, for when its port may have lost messages or gone without a word. */
  catchUp(): Promise<void>;
  /** Stops the run as the page's going does. Firefox would leave it running behind a cached page. */
  leave(): void;
}

function markInterrupted(record: RunRecord): void {
  record.endedAt = Date.now();
  for (const block of record.blocks) {
    if (block.status === "running" || block.status === "queued") block.status = "stopped";
  }
  record.calls = record.calls.map(interruptedCall);
}

/** Starts a run in the background. If the background goes, the run ends as unknown and is never started again. */
export function startRun(start: RunStart, on: { changed(): void; ended(end: RunEnd): void }): RunClient {
  const record = newRunRecord(start.runId, start.blocks);
  const port = isOrphaned() ? null : browser.runtime.connect({ name: RUN_PORT });

  let stopOrdered = false;
  /** Who closed the port, once it is closed. */
  let closedBy: "page" | "browser" | null = null;

  function lost(): void {
    if (record.endedAt !== null) return;
    const text = unknownOutcomeMessage(record.calls);
    markInterrupted(record);
    on.ended({ text, failure: null, hold: "interrupted" });
  }

  function post(order: RunOrder): void {
    stopOrdered ||= order.type === "stop";
    try {
      if (port && record.endedAt === null) port.postMessage(order);
      else queueMicrotask(lost);
    } catch {
      closed();
    }
  }

  function closed(): void {
    closedBy ??= "browser";
    void catchUp();
  }

  function leave(): void {
    closedBy ??= "page";
    port?.disconnect();
  }

  function hear(event: RunEvent, stoppedBy: Hold = "stopped"): void {
    if (record.endedAt !== null) return;
    applyRunEvent(record, event);
    if (event.type !== "finished") on.changed();
    else
      on.ended({
        text: event.message,
        files: event.files,
        failure: event.failure,
        hold: event.stopped ? stoppedBy : null,
      });
  }

  async function catchUp(): Promise<void> {
    if (record.endedAt !== null) return;
    const question = { runId: start.runId, portClosed: closedBy !== null };
    const { events, over } = await ask("catchUp", question).catch(() => ({ events: [], over: true }));
    const cause = closedBy === "browser" ? "interrupted" : "left";
    for (const event of events) hear(event, stopOrdered ? "stopped" : cause);
    if (over) lost();
  }

  port?.onMessage.addListener((event: RunEvent) => hear(event));
  port?.onDisconnect.addListener(closed);
  post(start);
  return { record, order: post, catchUp, leave };
}
