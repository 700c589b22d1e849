import { randomBytes } from "node:crypto";
import { once } from "node:events";
import type { CallToolResult } from "@modelcontextprotocol/server";
import { clip } from "../../../../core/lib/clip.ts";
import { textResult } from "../../define-tool.ts";
import { type Command, ProcessTree } from "../../process-tree.ts";
import { withNotes } from "../finding/scope.ts";
import { Output } from "./output.ts";

export interface Watcher {
  signal: AbortSignal;
  report(seconds: number, message: string): void;
}

interface JobOptions {
  stdin?: string;
  seconds: number;
  sandboxed: boolean;
}

const REPORT_MS = 1000;
const MAX_REPORT = 200;

const BLOCKED =
  /read-only file system|operation not permitted|permission denied|network is unreachable|could not resolve|name resolution|failed to connect|\b(EROFS|EPERM|EACCES|EAI_AGAIN|ENOTFOUND|ENETUNREACH|ECONNREFUSED)\b/i;
const BLOCKED_NOTE =
  "The sandbox may be the cause. If the command needs the network, .git or files elsewhere, pass sandbox: false, and the user is asked.";

/** One command, from its start to its last output. */
export class Job {
  readonly id = randomBytes(3).toString("hex");
  readonly #tree: ProcessTree;
  readonly #output = new Output();
  readonly #ended: Promise<void>;
  #isRunning = true;
  #stoppedBy?: "limit" | "request";
  #startFailure?: Error;

  constructor(
    command: Command,
    private readonly options: JobOptions,
  ) {
    this.#tree = new ProcessTree(command);
    const { child, ended } = this.#tree;
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (chunk: Buffer) => this.#output.add(chunk));
    child.on("error", (error) => {
      this.#startFailure = error;
    });
    child.stdin.end(options.stdin);
    const limit = setTimeout(() => this.stop("limit"), options.seconds * 1000);
    this.#ended = ended.then(() => {
      clearTimeout(limit);
      this.#isRunning = false;
    });
  }

  get isRunning(): boolean {
    return this.#isRunning;
  }

  async stop(cause: "limit" | "request" = "request"): Promise<void> {
    if (!this.#isRunning) return;
    this.#stoppedBy ??= cause;
    await this.#tree.kill();
    await this.#ended;
  }

  /** Until it ends, the watcher leaves, or the seconds have passed. */
  async watch({ signal, report }: Watcher, seconds?: number): Promise<void> {
    const over = new AbortController();
    const finish = (): void => over.abort();
    let ticks = 0;
    const progress = setInterval(() => report(++ticks, clip(this.#output.lastLine(), MAX_REPORT)), REPORT_MS);
    const timer = seconds === undefined ? undefined : setTimeout(finish, seconds * 1000);
    signal.addEventListener("abort", finish);
    if (!signal.aborted) await Promise.race([this.#ended, once(over.signal, "abort")]);
    clearInterval(progress);
    clearTimeout(timer);
    signal.removeEventListener("abort", finish);
  }

  /** Its state, and the output since the last result. */
  result(): CallToolResult {
    if (this.#startFailure) throw new Error(`The shell could not start: ${this.#startFailure.message}`);
    const output = this.#output.take(!this.#isRunning);
    const { sandboxed } = this.options;
    const exitCode = this.#isRunning || this.#stoppedBy ? null : this.#tree.child.exitCode;
    const mayBeBlocked = sandboxed && exitCode !== 0 && BLOCKED.test(output);
    const text = withNotes(output ? [output.replace(/\n$/, "")] : [], [
      this.#status(),
      mayBeBlocked && BLOCKED_NOTE,
    ]);
    const state = this.#isRunning
      ? { running: true, id: this.id }
      : this.#stoppedBy === "limit" && { timedOut: true };
    return { ...textResult(text), structuredContent: { exitCode, ...state, sandboxed, output } };
  }

  #status(): string {
    if (this.#isRunning) return `Still running. Call poll or stop with { id: "${this.id}" }.`;
    if (this.#stoppedBy === "request") return "Stopped.";
    if (this.#stoppedBy === "limit") {
      return `Stopped at the time limit of ${this.options.seconds} s. Raise timeoutSeconds, or pass background: true.`;
    }
    const { exitCode, signalCode } = this.#tree.child;
    return signalCode ? `Ended by ${signalCode}` : `Exit code ${exitCode}`;
  }
}
