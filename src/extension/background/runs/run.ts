import { writeResultMessage } from "../../../core/code-mode/message.ts";
import type { BlockOutcome } from "../../../core/code-mode/runner.ts";
import { resultLimit } from "../../../core/instructions/limits.ts";
import { clip } from "../../../core/lib/clip.ts";
import { MAX_RESULT_CHARACTERS } from "../../../core/settings/schema.ts";
import { applyRunEvent, newRunRecord, type RunEvent, type RunStart } from "../../messages/run.ts";
import { unknownOutcomeMessage } from "../../messages/unknown-outcome.ts";
import type { RunOrigin } from "../approvals/gate.ts";
import type { Services } from "../services.ts";
import type { Tab } from "../tab.ts";
import type { ActivityEntry, LiveRun } from "./activity.ts";
import { Calls } from "./calls.ts";

const BLOCK_STATUS = { ok: "done", error: "failed", stopped: "stopped" } as const;

/** The blocks of one answer, run in order. A failure skips the rest. */
export class Run implements LiveRun {
  readonly entry: ActivityEntry;
  readonly calls: Calls;
  readonly #stopper = new AbortController();
  readonly #services: Services;
  readonly #tab: Tab;
  readonly #start: RunStart;
  readonly #origin: RunOrigin;
  readonly #tell: (event: RunEvent) => void;
  #execution: Promise<void> | undefined;

  constructor(services: Services, tab: Tab, start: RunStart, tell: (event: RunEvent) => void) {
    this.#services = services;
    this.#tab = tab;
    this.#start = start;
    this.#origin = { tab, runId: start.runId, conversation: start.conversation };
    this.#tell = tell;
    this.entry = {
      ...newRunRecord(start.runId, start.blocks),
      tabId: tab.id,
      host: tab.host,
      incognito: tab.incognito,
    };
    this.calls = new Calls(services, this.#origin, (call) => this.#emit({ type: "call", call }));
  }

  stop(): void {
    this.#stopper.abort();
  }

  /** Waits for a run that is stopping, as one is whose page has gone. */
  async isOver(): Promise<boolean> {
    if (this.#stopper.signal.aborted) await this.#execution?.catch(() => undefined);
    return this.#stopper.signal.aborted || this.entry.endedAt !== null;
  }

  execute(): Promise<void> {
    this.#execution ??= this.#execute();
    return this.#execution;
  }

  async #execute(): Promise<void> {
    const { activity, codeMemory, keptResults, rights, settings } = this.#services;
    const { runId: id, conversation, composerLimit, notes } = this.#start;
    activity.begin(this);
    try {
      // Stands in for the result should both the page and the background go before there is one.
      void keptResults.keep(this.#tab, { id, conversation, text: unknownOutcomeMessage([]) });
      const outcomes = await this.#runBlocks();
      const { message, kept, files } = writeResultMessage({
        outcomes,
        skipped: this.#start.blocks.length - outcomes.length,
        notes,
        maxCharacters: resultLimit({
          composerLimit,
          resultCharacters: settings.current().loop.resultCharacters,
          instructions: composerLimit ? rights.instructions(this.#tab, composerLimit).text : "",
        }),
        newId: () => `r${crypto.randomUUID().slice(0, 8)}`,
      });
      await Promise.all(kept.map(({ id, text }) => codeMemory.keepResult(this.#origin, id, text)));
      const last = outcomes.at(-1);
      const failure = last?.status === "error" ? clip(last.text, 500) : null;
      const ending = { failure, stopped: this.#stopper.signal.aborted };
      void keptResults.keep(this.#tab, { id, conversation, text: message, files, ending });
      this.#emit({ type: "finished", message, files, ...ending });
    } finally {
      await activity.end(this.entry);
    }
  }

  async #runBlocks(): Promise<BlockOutcome[]> {
    const { codeMemory, runner, rights, hub } = this.#services;
    const outcomes: BlockOutcome[] = [];
    let state = await codeMemory.state(this.#origin);
    for (const [index, code] of this.#start.blocks.entries()) {
      this.#emit({ type: "block", index, block: { status: "running", text: "", media: [] } });
      const outcome = await runner.run({
        code,
        state,
        manifest: rights.callable(this.#tab),
        signal: this.#stopper.signal,
        readResult: (id) => codeMemory.result(this.#origin, id),
        callTool: (call) => this.calls.callTool(index, call),
        listResources: (server, signal) =>
          this.calls.readFrom(server, () => hub.listResources(server.id, signal)),
        readResource: (server, uri, signal) =>
          this.calls.readFrom(server, () => hub.readResource(server.id, uri, signal)),
      });
      this.calls.blockEnded();
      outcomes.push(outcome);
      if (outcome.state !== state) await codeMemory.keepState(this.#origin, outcome.state);
      state = outcome.state;
      const text = clip(outcome.text, MAX_RESULT_CHARACTERS);
      this.#emit({
        type: "block",
        index,
        block: { status: BLOCK_STATUS[outcome.status], text, media: outcome.media },
      });
      if (outcome.status !== "ok") break;
    }
    return outcomes;
  }

  #emit(event: RunEvent): void {
    applyRunEvent(this.entry, event);
    this.#tell(event);
    this.#services.activity.changed();
  }
}
