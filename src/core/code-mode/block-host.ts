import { clip } from "../lib/clip.ts";
import { BlockCalls } from "./block-calls.ts";
import { LIMITS } from "./limits.ts";
import { describeTool, searchTools } from "./lookup.ts";
import { type GuestRequest, guestRequestSchema } from "./messages.ts";
import { NamedError } from "./named-error.ts";
import type { RunRequest } from "./types.ts";

/** QuickJS parses ASCII in place. One other character makes it hold five bytes for each, so a few are escaped. */
function toGuestJson(value: unknown): string {
  const json = JSON.stringify(value ?? null);
  const others = json.length - json.replace(/[^ -~]+/g, "").length;
  if (others === 0 || others > json.length / 4) return json;
  return json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Answers the requests of one run, and remembers what its report needs. */
export class BlockHost {
  readonly calls: BlockCalls;
  readonly logs: string[] = [];
  readonly valuePieces: string[] = [];
  flooded = false;
  /** The kept result that the block read last. */
  lastResult: { id: string; text: string } | undefined;
  readonly #run: RunRequest;
  readonly #ended = new AbortController();
  readonly #sleeps = new Set<ReturnType<typeof setTimeout>>();
  #requests = 0;

  constructor(run: RunRequest) {
    this.#run = run;
    this.calls = new BlockCalls(run);
  }

  get signal(): AbortSignal {
    return this.#ended.signal;
  }

  async answer(json: string): Promise<string> {
    if (++this.#requests > LIMITS.requests) {
      this.flooded = true;
      this.end();
    }
    this.signal.throwIfAborted();
    return toGuestJson(await this.#serve(guestRequestSchema.parse(JSON.parse(json))));
  }

  end(): void {
    this.#ended.abort();
    this.calls.tracker.abortRunning();
    for (const timer of this.#sleeps) clearTimeout(timer);
  }

  #serve(request: GuestRequest): unknown {
    const run = this.#run;
    switch (request.type) {
      case "call":
        return this.calls.callTool(request.server, request.tool, request.args);
      case "listResources":
        return this.calls.listResources(request.server);
      case "readResource":
        return this.calls.readResource(request.server, request.uri);
      case "describe":
        return describeTool(run.manifest, request.ref);
      case "search":
        return searchTools(run.manifest, request.words);
      case "result":
        return this.#readResult(request.id);
      case "sleep":
        return this.#sleep(request.ms);
      case "valuePiece":
        return this.valuePieces.push(request.text);
      case "filePiece":
        return this.calls.media.addShown(request);
      case "log":
        return this.logs.push(request.line);
    }
  }

  async #readResult(id: string): Promise<string> {
    const text = await this.#run.readResult(id);
    if (text !== undefined) {
      this.lastResult = { id, text };
      return text;
    }
    const message = `No result "${clip(id, 100)}" is kept in this conversation. Check the id; old results are dropped.`;
    throw new NamedError("UnknownResult", message);
  }

  #sleep(ms: number): Promise<void> {
    if (ms > LIMITS.sleepMs) throw new NamedError("SleepLimit", `One sleep may last ${LIMITS.sleepMs} ms.`);
    return new Promise((resolve) => this.#sleeps.add(setTimeout(resolve, Math.max(0, ms))));
  }
}
