import { toolPath, toolSignature } from "../instructions/signature.ts";
import { clip } from "../lib/clip.ts";
import { isRecord } from "../lib/own.ts";
import type { ToolResult } from "../mcp/types.ts";
import { failureOf } from "../sandbox/failures.ts";
import { CallTracker } from "./call-tracker.ts";
import { LIMITS } from "./limits.ts";
import { describeTool, type Entry, findResourceServer, findTool, searchTools } from "./lookup.ts";
import { MediaShelf } from "./media.ts";
import { type GuestRequest, guestRequestSchema } from "./messages.ts";
import { NamedError } from "./named-error.ts";
import { textOf } from "./text-of.ts";
import type { RunRequest } from "./types.ts";

const LABEL_ARGUMENTS = 100;
/** How servers word a refusal of arguments that the schema let through. */
const BAD_ARGUMENTS = /-32602|invalid (?:arguments|params|parameters)|validation error/i;

function errorText(result: ToolResult): string {
  return (
    textOf(result) ||
    JSON.stringify(result.structuredContent) ||
    "The tool reported an error, with no message."
  );
}

/** QuickJS parses ASCII in place. One other character makes it hold five bytes for each, so a few are escaped. */
function toGuestJson(value: unknown): string {
  const json = JSON.stringify(value ?? null);
  const others = json.length - json.replace(/[^ -~]+/g, "").length;
  if (others === 0 || others > json.length / 4) return json;
  return json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Answers the requests of one run, and remembers what its report needs. */
export class BlockHost {
  readonly tracker = new CallTracker();
  readonly media = new MediaShelf();
  readonly logs: string[] = [];
  readonly valuePieces: string[] = [];
  flooded = false;
  readonly #run: RunRequest;
  readonly #ended = new AbortController();
  readonly #sleeps = new Set<ReturnType<typeof setTimeout>>();
  #requests = 0;

  constructor(run: RunRequest) {
    this.#run = run;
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
    this.tracker.abortRunning();
    for (const timer of this.#sleeps) clearTimeout(timer);
  }

  #serve(request: GuestRequest): unknown {
    const run = this.#run;
    switch (request.type) {
      case "call": {
        const args = clip(JSON.stringify(request.args), LABEL_ARGUMENTS);
        const label = `${clip(`tools.${request.server}.${request.tool}`, 200)}(${args})`;
        return this.tracker.track(label, (signal) =>
          this.#call(findTool(run.manifest, request.server, request.tool), request.args, signal),
        );
      }
      case "listResources": {
        const server = findResourceServer(run.manifest, request.server);
        return this.tracker.track(`resources.list("${server.alias}")`, (signal) =>
          run.listResources(server, signal),
        );
      }
      case "readResource":
        return this.#readResource(request.server, request.uri);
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
      case "log":
        return this.logs.push(request.line);
    }
  }

  async #call({ server, tool }: Entry, args: unknown, signal: AbortSignal): Promise<ToolResult> {
    try {
      if (!isRecord(args)) {
        throw new NamedError(
          "InvalidArguments",
          `${toolPath(server, tool)} takes one object of named arguments.`,
        );
      }
      const result = await this.#run.callTool({ server, tool, args, signal });
      this.media.collect(result.content);
      if (result.isError) throw new NamedError("ToolError", errorText(result));
      return result;
    } catch (error) {
      const { name, message } = failureOf(error);
      if (name !== "InvalidArguments" && !BAD_ARGUMENTS.test(message)) throw error;
      throw new NamedError(name, `${message}\nSignature: ${toolSignature(server, tool)}`);
    }
  }

  async #readResource(alias: string, uri: string): Promise<unknown> {
    const server = findResourceServer(this.#run.manifest, alias);
    const label = `resources.read("${alias}", ${clip(JSON.stringify(uri), LABEL_ARGUMENTS)})`;
    const read = await this.tracker.track(label, (signal) => this.#run.readResource(server, uri, signal));
    this.media.collect([isRecord(read) ? read.contents : read].flat());
    return read;
  }

  async #readResult(id: string): Promise<string> {
    const text = await this.#run.readResult(id);
    if (text !== undefined) return text;
    const message = `No result "${clip(id, 100)}" is kept in this conversation. Check the id; old results are dropped.`;
    throw new NamedError("UnknownResult", message);
  }

  #sleep(ms: number): Promise<void> {
    if (ms > LIMITS.sleepMs) throw new NamedError("SleepLimit", `One sleep may last ${LIMITS.sleepMs} ms.`);
    return new Promise((resolve) => this.#sleeps.add(setTimeout(resolve, Math.max(0, ms))));
  }
}
