import { mkdir, mkdtemp, realpath, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { CallToolResult } from "@modelcontextprotocol/server";
import type { CallMeta, NoSandbox, Preview } from "../../../../core/workspace/protocol.ts";
import { sha256 } from "../changes/entry.ts";
import { attempt } from "../failure.ts";
import { FOLDER_LIMITS } from "../limits.ts";
import type { Folder } from "../paths/folder.ts";
import { Job, type Watcher } from "./job.ts";
import { filesystemPolicy, GLOB_CHARACTER } from "./policy.ts";
import { checkSandbox, sandboxed } from "./sandbox.ts";
import { chooseShell, type Shell, shellCommand } from "./shell.ts";

interface RunArguments {
  command: string;
  cwd: string;
  stdin?: string;
  timeoutSeconds?: number;
  background?: boolean;
  sandbox?: boolean;
}

const { commandSeconds, backgroundSeconds, backgroundCommands } = FOLDER_LIMITS;

/** Long enough to see a background command fail at its start. */
const FIRST_LOOK_SECONDS = 1;
const MAX_KEPT_JOBS = 50;

/** One folder's commands. A command that was to run in the sandbox never runs without it. */
export class Commands {
  readonly shell: Shell;
  readonly #foreground = new Set<Job>();
  readonly #background = new Map<string, Job>();
  #temporary?: Promise<string>;
  #isClosed = false;

  constructor(
    private readonly folder: Folder,
    readonly platform: NodeJS.Platform,
  ) {
    this.shell = chooseShell(platform);
  }

  async noSandbox(): Promise<NoSandbox | undefined> {
    const unusable = GLOB_CHARACTER.test(this.folder.root);
    const outcome = await checkSandbox(this.platform);
    return (
      outcome ?? (unusable ? { cause: "failed", detail: "the folder's path holds [, ], * or ?" } : undefined)
    );
  }

  async preview(
    { command, cwd: written, sandbox }: RunArguments,
    { secrets }: CallMeta,
  ): Promise<Preview & { kind: "command" }> {
    if (command.includes("\0")) throw new Error("The command holds a NUL character. Remove it.");
    const cwd = await attempt(`run a command in ${written}`, async () => {
      const { path } = await this.folder.toRead(written, { secrets });
      if (!(await stat(path)).isDirectory()) throw new Error("It is a file. Give a folder as cwd.");
      return path;
    });
    const noSandbox =
      (await this.noSandbox()) ?? (sandbox === false ? { cause: "asked" as const } : undefined);
    const token = sha256(JSON.stringify([command, cwd, !noSandbox]));
    return { kind: "command", root: this.folder.root, token, command, cwd, ...(noSandbox && { noSandbox }) };
  }

  async run(args: RunArguments, context: CallMeta & Watcher): Promise<CallToolResult> {
    const job = await this.#start(args, context);
    await job.watch(context, args.background ? FIRST_LOOK_SECONDS : undefined);
    if (context.signal.aborted) await job.stop();
    this.#foreground.delete(job);
    const result = job.result();
    // Also for one that has ended already, so that code which goes on to poll it works.
    return args.background
      ? { ...result, structuredContent: { id: job.id, ...Object(result.structuredContent) } }
      : result;
  }

  async poll(id: string, seconds: number, watcher: Watcher): Promise<CallToolResult> {
    const job = this.#find(id);
    await job.watch(watcher, seconds);
    watcher.signal.throwIfAborted();
    return job.result();
  }

  async stop(id: string): Promise<CallToolResult> {
    const job = this.#find(id);
    await job.stop();
    return job.result();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all([...this.#foreground, ...this.#background.values()].map((job) => job.stop()));
    // What cannot be removed is left to the system.
    await this.#temporary?.then((path) => rm(path, { recursive: true, force: true })).catch(() => {});
  }

  async #start(args: RunArguments, context: CallMeta & Watcher): Promise<Job> {
    const { token, cwd, noSandbox } = await this.preview(args, context);
    if (context.expect && context.expect !== token) {
      throw new Error(
        "The sandbox or the command's folder changed after it was allowed, so it did not run. Try again.",
      );
    }
    let command = shellCommand(this.shell, args.command, cwd);
    if (!noSandbox) {
      const temporary = await this.#temporaryFolder();
      command = await sandboxed(
        command,
        this.shell,
        await filesystemPolicy(this.folder, temporary, context),
        temporary,
      );
    }
    context.signal.throwIfAborted();
    if (this.#isClosed) throw new Error("The folder is no longer served.");
    if (args.background) this.#makeRoom();
    const seconds = args.timeoutSeconds ?? (args.background ? backgroundSeconds : commandSeconds);
    const job = new Job(command, { stdin: args.stdin, seconds, sandboxed: !noSandbox });
    if (args.background) this.#background.set(job.id, job);
    else this.#foreground.add(job);
    return job;
  }

  async #temporaryFolder(): Promise<string> {
    this.#temporary ??= mkdtemp(join(tmpdir(), "chat-plus-run-")).then((path) => realpath(path));
    const path = await this.#temporary;
    // Systems clear out old temporary folders, and a gateway may run for weeks.
    await mkdir(path, { recursive: true, mode: 0o700 });
    return path;
  }

  #running(): string[] {
    return [...this.#background.values()].filter((job) => job.isRunning).map(({ id }) => id);
  }

  #makeRoom(): void {
    const running = this.#running();
    if (running.length >= backgroundCommands) {
      throw new Error(
        `${running.length} background commands are running, which is the limit. Stop one: ${running.join(", ")}.`,
      );
    }
    for (const [id, job] of this.#background) {
      if (this.#background.size >= MAX_KEPT_JOBS && !job.isRunning) this.#background.delete(id);
    }
  }

  #find(id: string): Job {
    const job = this.#background.get(id);
    if (job) return job;
    throw new Error(
      `There is no background command "${id}". Running now: ${this.#running().join(", ") || "none"}.`,
    );
  }
}
