import type { SpawnWorker, WorkerChannel } from "./channel.ts";
import { failureOf, lost, outOfMemory, outOfStack, outOfTime, stopped } from "./failures.ts";
import {
  type Failure,
  type FromWorker,
  fromWorkerSchema,
  type JobMessage,
  type Outcome,
  type ToWorker,
} from "./messages.ts";
import { Watchdog } from "./watchdog.ts";

const START_MS = 30_000;
/** Lets the Worker end a job by itself first, which spares the other realms. */
const GRACE_MS = 500;

export interface JobOptions {
  host?(request: string): Promise<string>;
  signal?: AbortSignal;
}

interface Job extends JobOptions {
  realm: number;
  computeMs: number;
  finish(outcome: Outcome): void;
}

/** The life of one Worker: its jobs, its realms, and the watchdog over whichever job is computing. */
export class Connection {
  readonly realms = new Map<string, number>();
  alive = true;
  readonly #jobs = new Map<number, Job>();
  readonly #watchdog = new Watchdog();
  readonly #memoryMb: number;
  #channel: WorkerChannel | undefined;
  #running: number | undefined;
  #cause = lost("it was shut down.");

  constructor(spawn: SpawnWorker, memoryMb: number) {
    this.#memoryMb = memoryMb;
    this.#watchdog.arm(START_MS, () => this.end(lost("it did not start.")));
    try {
      this.#channel = spawn({
        message: (message) => this.#receive(message),
        lost: (reason) => this.end(lost(reason)),
      });
    } catch (error) {
      this.end(lost(failureOf(error).message));
    }
    this.post({ type: "start", memoryMb });
  }

  post(message: ToWorker): void {
    try {
      if (this.alive) this.#channel?.post(message);
    } catch (error) {
      this.end(lost(failureOf(error).message));
    }
  }

  run(message: JobMessage, { host, signal }: JobOptions): Promise<Outcome> {
    if (!this.alive) return Promise.resolve(this.#cause);
    const { job, computeMs } = message;
    const realm = message.type === "call" ? message.realm : job;
    return new Promise((resolve) => {
      // The job stays listed until the Worker confirms its end, so that the watchdog still covers it.
      const abort = (): void => {
        resolve(stopped());
        this.post({ type: "cancel", job, realm });
        if (this.#running === job) this.#watch(job, 0);
      };
      const finish = (outcome: Outcome): void => {
        this.#jobs.delete(job);
        signal?.removeEventListener("abort", abort);
        resolve(outcome);
      };
      signal?.addEventListener("abort", abort);
      this.#jobs.set(job, { realm, computeMs, host, signal, finish });
      this.post(message);
    });
  }

  /** Terminates the Worker. A limit is blamed only on the job that was computing. */
  end(cause: Failure): void {
    if (!this.alive) return;
    this.alive = false;
    const shared = cause.kind === "lost" || cause.kind === "stopped";
    this.#cause = shared ? cause : lost("another script had to be ended by force.");
    this.#watchdog.clear();
    this.#channel?.terminate();
    this.realms.clear();
    for (const [id, job] of this.#jobs) job.finish(id === this.#running ? cause : this.#cause);
  }

  #watch(id: number, remainingMs: number): void {
    const job = this.#jobs.get(id);
    const allowed = job?.signal?.aborted ? 0 : remainingMs;
    this.#watchdog.arm(allowed + GRACE_MS, () => this.end(outOfTime(job?.computeMs ?? 0)));
  }

  #receive(raw: unknown): void {
    if (!this.alive) return;
    const parsed = fromWorkerSchema.safeParse(raw);
    if (parsed.success) this.#handle(parsed.data);
    else this.end(lost("it sent a malformed message."));
  }

  #handle(message: FromWorker): void {
    switch (message.type) {
      case "running":
        this.#running = message.job;
        this.#watch(message.job, message.remainingMs);
        break;
      case "request":
        void this.#answer(message.job, message.request, message.text);
        break;
      case "broken":
        if (message.cause === "lost") this.end(lost(message.detail));
        else this.end(message.cause === "memory" ? outOfMemory(this.#memoryMb) : outOfStack());
        break;
      default:
        this.#running = undefined;
        this.#watchdog.clear();
        if (message.type === "done") this.#done(message);
    }
  }

  #done({ job: id, outcome, realmClosed }: Extract<FromWorker, { type: "done" }>): void {
    const job = this.#jobs.get(id);
    if (realmClosed) {
      for (const [name, realm] of this.realms) if (realm === job?.realm) this.realms.delete(name);
    }
    job?.finish(outcome);
  }

  async #answer(id: number, request: number, text: string): Promise<void> {
    const job = this.#jobs.get(id);
    if (!job || job.signal?.aborted) return;
    let outcome: Outcome;
    try {
      if (!job.host) throw new Error("This call has no host to ask.");
      outcome = { ok: true, value: await job.host(text) };
    } catch (error) {
      outcome = failureOf(error);
    }
    if (this.#jobs.has(id)) this.post({ type: "reply", realm: job.realm, request, outcome });
  }
}
