import type { SpawnWorker } from "../sandbox/channel.ts";
import { type Outcome, Sandbox } from "../sandbox/sandbox.ts";
import { GUEST_SCRIPTS } from "./guest-scripts.ts";
import { LIMITS } from "./limits.ts";
import { type Execute, runBlock } from "./run-block.ts";
import type { BlockOutcome, RunRequest } from "./types.ts";

export type { BlockOutcome, RunRequest };

const REALM = "block";
const IDLE_MS = 60_000;
/** Opening a realm at once would compete with the result on its way to the chat. */
const REOPEN_MS = 100;

interface Ready {
  sandbox: Sandbox;
  opened: Promise<Outcome>;
}

function open(sandbox: Sandbox): Ready {
  return { sandbox, opened: sandbox.open(REALM, GUEST_SCRIPTS, { computeMs: LIMITS.computeMs }) };
}

/**
 * Each running block has a Worker to itself, so that one block's limits never touch another, and a realm that
 * no other block has used. One Worker is kept ready, with its next realm open, until a minute passes unused.
 */
export class CodeRunner {
  readonly #spawn: SpawnWorker;
  readonly #computeMs: number;
  readonly #busy = new Set<Sandbox>();
  #spare: Ready | undefined;
  #reopenTimer: ReturnType<typeof setTimeout> | undefined;
  #idleTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(spawn: SpawnWorker, { computeMs = LIMITS.computeMs }: { computeMs?: number } = {}) {
    this.#spawn = spawn;
    this.#computeMs = computeMs;
  }

  warm(): void {
    this.#keep(this.#take());
  }

  /** Never rejects: whatever goes wrong is in the outcome. */
  run(request: RunRequest): Promise<BlockOutcome> {
    return runBlock(request, (input, options) => this.#execute(input, options));
  }

  /** Stops running blocks and releases every Worker. The object may be used again. */
  dispose(): void {
    this.#release();
    for (const sandbox of this.#busy) sandbox.dispose();
    this.#busy.clear();
  }

  async #execute(...[input, options]: Parameters<Execute>): Promise<Outcome> {
    const { sandbox, opened } = this.#take();
    this.#busy.add(sandbox);
    const outcome = await sandbox.call(REALM, "__run", input, { ...options, computeMs: this.#computeMs });
    // A stopped block may still be computing, and only the end of its Worker is sure to end that.
    const isSound = outcome.ok || (outcome.kind !== "stopped" && outcome.kind !== "lost");
    if (this.#busy.delete(sandbox) && isSound && !this.#spare) this.#recycle(sandbox, opened);
    else sandbox.dispose();
    // A Worker that failed to start says why here, while the call only knows that it had no realm.
    const opening = await opened;
    return opening.ok || options.signal.aborted ? outcome : opening;
  }

  #recycle(sandbox: Sandbox, opened: Ready["opened"]): void {
    sandbox.close(REALM);
    this.#keep({ sandbox, opened });
    this.#reopenTimer = setTimeout(() => this.warm(), REOPEN_MS);
  }

  #take(): Ready {
    clearTimeout(this.#reopenTimer);
    const spare = this.#spare;
    this.#spare = undefined;
    if (spare?.sandbox.has(REALM)) return spare;
    return open(spare?.sandbox ?? new Sandbox(this.#spawn, { memoryMb: LIMITS.memoryMb }));
  }

  #keep(spare: Ready): void {
    this.#spare = spare;
    clearTimeout(this.#idleTimer);
    this.#idleTimer = setTimeout(() => this.#release(), IDLE_MS);
  }

  #release(): void {
    clearTimeout(this.#reopenTimer);
    clearTimeout(this.#idleTimer);
    this.#spare?.sandbox.dispose();
    this.#spare = undefined;
  }
}
