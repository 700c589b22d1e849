import type { QuickJSWASMModule } from "quickjs-emscripten-core";
import { lost, nameLimit, outOfTime, stopped } from "../failures.ts";
import type { FromWorker, JobMessage, Outcome, ToWorker } from "../messages.ts";
import { Realm } from "./realm.ts";

interface Job {
  id: number;
  opens: boolean;
  computeMs: number;
  spentMs: number;
  start(realm: Realm): Outcome | undefined;
}

/** A realm and its jobs, of which only the first has started. */
interface Lane {
  id: number;
  realm: Realm;
  jobs: Job[];
}

function toJob(message: JobMessage): Job {
  const opens = message.type === "open";
  const start: Job["start"] = (realm) =>
    opens ? realm.load(message.scripts) : realm.call(message.fn, message.argument);
  return { id: message.job, opens, computeMs: message.computeMs, spentMs: 0, start };
}

/** Runs jobs in slices, each ending when the job is done or waits on the host, and charges a job for its own. */
export class Scheduler {
  readonly #engine: QuickJSWASMModule;
  readonly #send: (message: FromWorker) => void;
  readonly #memoryMb: number;
  readonly #lanes = new Map<number, Lane>();
  #slice = { job: 0, deadline: Number.POSITIVE_INFINITY };

  constructor(engine: QuickJSWASMModule, send: (message: FromWorker) => void, memoryMb: number) {
    this.#engine = engine;
    this.#send = send;
    this.#memoryMb = memoryMb;
  }

  handle(message: Exclude<ToWorker, { type: "start" }>): void {
    const lane = message.type === "open" ? this.#addLane(message.job) : this.#lanes.get(message.realm);
    if (!lane) {
      if (message.type === "call") this.#report(message.job, lost("its realm has closed."), true);
      return;
    }
    const [current] = lane.jobs;
    if (message.type === "close") this.#close(lane, stopped());
    else if (message.type === "cancel") this.#cancel(lane, message.job);
    else if (message.type !== "reply") lane.jobs.push(toJob(message));
    else if (current && lane.realm.awaits(message.request)) {
      this.#run(lane, current, (realm) => realm.reply(message.request, message.outcome));
    }
    this.#startNext(lane, current);
  }

  #startNext(lane: Lane, started: Job | undefined): void {
    const [next] = lane.jobs;
    if (!next || next === started) return;
    this.#run(lane, next, next.start);
    this.#startNext(lane, next);
  }

  #addLane(id: number): Lane {
    const realm = new Realm(this.#engine, {
      isOverdue: () => this.#isOverdue(),
      ask: (request, text) => this.#send({ type: "request", job: this.#slice.job, request, text }),
    });
    const lane: Lane = { id, realm, jobs: [] };
    this.#lanes.set(id, lane);
    return lane;
  }

  #isOverdue(): boolean {
    return performance.now() > this.#slice.deadline;
  }

  #run(lane: Lane, job: Job, step: Job["start"]): void {
    const remainingMs = job.computeMs - job.spentMs;
    this.#send({ type: "running", job: job.id, remainingMs });
    const startedAt = performance.now();
    this.#slice = { job: job.id, deadline: startedAt + remainingMs };
    const outcome = this.#attempt(lane, job, step);
    job.spentMs += performance.now() - startedAt;
    if (!outcome) {
      this.#send({ type: "waiting" });
      return;
    }
    lane.jobs.shift();
    lane.realm.endCall();
    // An interrupt skips `finally` blocks and leaves promise jobs behind, so the realm cannot be used again.
    const closes = !outcome.ok && (job.opens || outcome.kind === "time");
    this.#report(job.id, outcome, closes);
    if (closes) this.#close(lane, lost("its realm has closed."));
  }

  #attempt(lane: Lane, job: Job, step: Job["start"]): Outcome | undefined {
    const outcome = step(lane.realm);
    const thrown = outcome?.ok === false ? outcome : undefined;
    if (this.#isOverdue()) return { ...outOfTime(job.computeMs), stack: thrown?.stack ?? "" };
    return thrown ? nameLimit(thrown, this.#memoryMb) : outcome;
  }

  #cancel(lane: Lane, id: number): void {
    const index = lane.jobs.findIndex((job) => job.id === id);
    if (index < 0) return;
    if (index === 0) lane.realm.endCall();
    lane.jobs.splice(index, 1);
    this.#report(id, stopped(), false);
  }

  #close(lane: Lane, outcome: Outcome): void {
    this.#lanes.delete(lane.id);
    for (const job of lane.jobs.splice(0)) this.#report(job.id, outcome, true);
    lane.realm.dispose();
  }

  #report(job: number, outcome: Outcome, realmClosed: boolean): void {
    this.#send({ type: "done", job, outcome, realmClosed });
  }
}
