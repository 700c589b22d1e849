import type { SpawnWorker } from "./channel.ts";
import { Connection, type JobOptions } from "./connection.ts";
import { lost, stopped } from "./failures.ts";
import type { Outcome, Script } from "./messages.ts";

export type { Outcome, Script };

const DEFAULT_MEMORY_MB = 128;

export interface ComputeLimit {
  /** Counts only the time for which this job's own code runs. */
  computeMs: number;
}

/**
 * QuickJS in one Worker, started when first needed and again after a kill. Errors are values.
 *
 * A realm is a runtime and context of its own. It outlives an error in a call, but not the time limit.
 * Its `__evaluate(name, source)` is an `eval` whose code has that name in stack traces.
 * Running out of memory, or a hang inside a built-in, costs the Worker: calls in other realms end as `lost`.
 */
export class Sandbox {
  readonly #spawn: SpawnWorker;
  readonly #memoryMb: number;
  #connection: Connection | undefined;
  #lastJob = 0;

  /** All realms share `memoryMb`. Parsing an argument takes up to eight times its length. */
  constructor(spawn: SpawnWorker, { memoryMb = DEFAULT_MEMORY_MB }: { memoryMb?: number } = {}) {
    this.#spawn = spawn;
    this.#memoryMb = memoryMb;
  }

  warm(): void {
    this.#connect();
  }

  /** Runs the scripts in order, as global code, in place of any realm of that name. Calls may follow at once. */
  open(realm: string, scripts: Script[], { computeMs }: ComputeLimit): Promise<Outcome> {
    this.close(realm);
    const connection = this.#connect();
    const job = ++this.#lastJob;
    if (connection.alive) connection.realms.set(realm, job);
    return connection.run({ type: "open", job, scripts, computeMs }, {});
  }

  has(realm: string): boolean {
    return this.#connection?.realms.has(realm) ?? false;
  }

  /**
   * Awaits `globalThis[fn](argument)`, which must give a string. Calls to one realm take turns.
   * The guest reaches `host` as `__host(request): Promise<string>`.
   */
  async call(
    realm: string,
    fn: string,
    argument: string,
    options: ComputeLimit & JobOptions,
  ): Promise<Outcome> {
    if (options.signal?.aborted) return stopped();
    const id = this.#connection?.realms.get(realm);
    if (id === undefined) return lost(`the realm "${realm}" is not open.`);
    const { computeMs } = options;
    return this.#connect().run(
      { type: "call", job: ++this.#lastJob, realm: id, fn, argument, computeMs },
      options,
    );
  }

  close(realm: string): void {
    const id = this.#connection?.realms.get(realm);
    if (id === undefined) return;
    this.#connection?.realms.delete(realm);
    this.#connection?.post({ type: "close", realm: id });
  }

  /** Terminates the Worker. The object may be used again. */
  dispose(): void {
    this.#connection?.end(stopped());
  }

  #connect(): Connection {
    if (!this.#connection?.alive) this.#connection = new Connection(this.#spawn, this.#memoryMb);
    return this.#connection;
  }
}
