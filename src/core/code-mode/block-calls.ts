import { readSchema } from "../instructions/read-schema.ts";
import { fieldsOf } from "../instructions/shape.ts";
import { toolPath, toolSignature } from "../instructions/signature.ts";
import { clip } from "../lib/clip.ts";
import { isRecord } from "../lib/own.ts";
import { undeclaredArguments } from "../mcp/arguments.ts";
import { exactJson } from "../mcp/exact-json.ts";
import type { JsonObject, Tool, ToolResult } from "../mcp/types.ts";
import { failureOf } from "../sandbox/failures.ts";
import { CallTracker, type TrackedCall } from "./call-tracker.ts";
import { LIMITS } from "./limits.ts";
import { type Entry, findResourceServer, findTool } from "./lookup.ts";
import { MediaShelf } from "./media.ts";
import { NamedError } from "./named-error.ts";
import { isScriptResult } from "./script-result.ts";
import { textOf } from "./text-of.ts";
import type { Fetched, RunRequest } from "./types.ts";

const LABEL_ARGUMENTS = 100;
const MAX_NOTES = 5;
/** How servers word a refusal of arguments that the schema let through. */
const BAD_ARGUMENTS = /-32602|invalid (?:arguments|params|parameters)|validation error/i;

function wordsOf(result: ToolResult): string {
  return textOf(result) || exactJson(result.structuredContent);
}

/** A result that is passed where a string belongs stands for its text. */
function withResultsAsText(tool: Tool, args: JsonObject): JsonObject {
  if (!Object.values(args).some(isScriptResult)) return args;
  const texts = fieldsOf(readSchema(tool.inputSchema)).flatMap(({ name, shape }) => {
    const value = args[name];
    return shape.kind === "named" && shape.name === "string" && isScriptResult(value)
      ? [[name, value.text]]
      : [];
  });
  return { ...args, ...Object.fromEntries(texts) };
}

/** The calls of one run to tools and resources, and what its report needs of them. */
export class BlockCalls {
  readonly tracker = new CallTracker();
  readonly media = new MediaShelf();
  readonly fetched: Fetched[] = [];
  readonly notes = new Set<string>();
  readonly #run: RunRequest;
  #fetchedCharacters = 0;

  constructor(run: RunRequest) {
    this.#run = run;
  }

  callTool(server: string, tool: string, args: unknown): Promise<ToolResult> {
    const json = exactJson(args);
    this.media.noteUse(json);
    const label = `${clip(`tools.${server}.${tool}`, 200)}(${clip(json, LABEL_ARGUMENTS)})`;
    return this.tracker.track(label, (signal, record) =>
      this.#call(findTool(this.#run.manifest, server, tool), args, signal, record),
    );
  }

  listResources(alias: string): Promise<unknown> {
    const server = findResourceServer(this.#run.manifest, alias);
    return this.tracker.track(`resources.list("${alias}")`, (signal) =>
      this.#run.listResources(server, signal),
    );
  }

  async readResource(alias: string, uri: string): Promise<unknown> {
    const server = findResourceServer(this.#run.manifest, alias);
    const label = `resources.read("${alias}", ${clip(JSON.stringify(uri), LABEL_ARGUMENTS)})`;
    const read = await this.tracker.track(label, (signal) => this.#run.readResource(server, uri, signal));
    const contents = [isRecord(read) ? read.contents : read].flat().filter(isRecord);
    this.media.collect(contents);
    this.#keep(label, contents.flatMap(({ text }) => (typeof text === "string" ? [text] : [])).join("\n"));
    return read;
  }

  async #call(
    { server, tool }: Entry,
    given: unknown,
    signal: AbortSignal,
    record: TrackedCall,
  ): Promise<ToolResult> {
    const path = toolPath(server, tool);
    record.mayChange = !tool.readOnly;
    const waiting = (waits: boolean): void => {
      record.waiting = waits;
    };
    try {
      if (!isRecord(given))
        throw new NamedError("InvalidArguments", `${path} takes one object of named arguments.`);
      const args = withResultsAsText(tool, given);
      const undeclared = undeclaredArguments(tool, args).map((name) => `"${name}"`);
      if (undeclared.length > 0 && this.notes.size < MAX_NOTES) {
        this.notes.add(
          `${path} does not declare ${undeclared.join(", ")}. A server may silently ignore such an argument.`,
        );
      }
      const { content, structuredContent, isError } = await this.#run.callTool({
        server,
        tool,
        args,
        signal,
        waiting,
      });
      const result = { content, structuredContent };
      this.media.collect(content);
      if (isError)
        throw new NamedError("ToolError", wordsOf(result) || "The tool reported an error, with no message.");
      this.#keep(record.label, wordsOf(result));
      return result;
    } catch (error) {
      const { name, message } = failureOf(error);
      // A denial may quote the user, whatever they said.
      if (name !== "InvalidArguments" && (record.waiting || !BAD_ARGUMENTS.test(message))) throw error;
      throw new NamedError(name, `${message}\nSignature: ${toolSignature(server, tool)}`);
    }
  }

  #keep(label: string, text: string): void {
    if (text === "" || this.#fetchedCharacters + text.length > LIMITS.fetchedCharacters) return;
    this.#fetchedCharacters += text.length;
    this.fetched.push({ label, text });
  }
}
