import { browser } from "wxt/browser";
import type { Hold } from "../../core/turn/state.ts";
import {
  applyRunEvent,
  newRunRecord,
  RUN_PORT,
  type RunEvent,
  type RunOrder,
  type RunRecord,
  type RunStart,
} from "../messages/run.ts";
import { unknownOutcomeMessage } from "../messages/unknown-outcome.ts";
import { isOrphaned } from "./background.ts";

export interface RunEnd {
  text: string;
  failure: string | null;
  hold: Hold | null;
}

export interface RunClient {
  record: RunRecord;
  order(order: Exclude<RunOrder, RunStart>): void;
}

function markInterrupted(record: RunRecord): void {
  record.endedAt = Date.now();
  for (const block of record.blocks) {
    if (block.status === "running" || block.status === "queued") block.status = "stopped";
  }
  record.calls = record.calls.map((call) =>
    call.status === "running" || call.status === "approval"
      ? { ...call, status: "cancelled", form: undefined }
      : call,
  );
}

/** Starts a run in the background. If the background goes, the run ends as unknown and is never started again. */
export function startRun(start: RunStart, on: { changed(): void; ended(end: RunEnd): void }): RunClient {
  const record = newRunRecord(start.runId, start.blocks);
  const port = isOrphaned() ? null : browser.runtime.connect({ name: RUN_PORT });

  function lost(): void {
    if (record.endedAt !== null) return;
    const text = unknownOutcomeMessage(record.calls);
    markInterrupted(record);
    on.ended({ text, failure: null, hold: "interrupted" });
  }

  function post(order: RunOrder): void {
    try {
      if (port && record.endedAt === null) port.postMessage(order);
      else queueMicrotask(lost);
    } catch {
      queueMicrotask(lost);
    }
  }

  port?.onMessage.addListener((event: RunEvent) => {
    applyRunEvent(record, event);
    if (event.type !== "finished") return on.changed();
    on.ended({ text: event.message, failure: event.failure, hold: event.stopped ? "stopped" : null });
  });
  port?.onDisconnect.addListener(lost);
  post(start);
  return { record, order: post };
}
