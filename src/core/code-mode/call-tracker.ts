import { failureOf } from "../sandbox/failures.ts";
import { LIMITS } from "./limits.ts";
import { NamedError } from "./named-error.ts";

export interface TrackedCall {
  /** The call as the model might have written it, shortened. */
  label: string;
  status: "unfinished" | "completed" | "failed";
  /** False for a read. */
  mayChange: boolean;
  /** It has not left for the server, as while it waits for approval. */
  waiting: boolean;
  problem?: string;
}

/** Counts a run's calls and records how each ended, so that the model knows what not to repeat. */
export class CallTracker {
  readonly records: TrackedCall[] = [];
  readonly #running = new Set<AbortController>();
  #refused = false;

  async track<Value>(
    label: string,
    call: (signal: AbortSignal, record: TrackedCall) => Promise<Value>,
  ): Promise<Value> {
    const record: TrackedCall = { label, status: "unfinished", mayChange: false, waiting: false };
    if (this.records.length >= LIMITS.calls) this.#refuse(record);
    this.records.push(record);
    // One for each call, so that a server is not told to cancel what it has already finished.
    const controller = new AbortController();
    this.#running.add(controller);
    try {
      const value = await call(controller.signal, record);
      if (!controller.signal.aborted) record.status = "completed";
      return value;
    } catch (error) {
      if (!controller.signal.aborted)
        Object.assign(record, { status: "failed", problem: failureOf(error).message });
      throw error;
    } finally {
      this.#running.delete(controller);
    }
  }

  abortRunning(): void {
    for (const controller of this.#running) controller.abort();
  }

  #refuse(record: TrackedCall): never {
    const problem = `A block may make ${LIMITS.calls} calls, and this one and any after it were not made. Go on in another block.`;
    if (!this.#refused) this.records.push({ ...record, status: "failed", problem });
    this.#refused = true;
    throw new NamedError("CallLimit", problem);
  }
}
