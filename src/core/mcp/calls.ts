import PQueue from "p-queue";
import * as z from "zod";
import { NoticeError, notice } from "../i18n/notice.ts";
import { isRecord } from "../lib/own.ts";
import type { Connection } from "./connection.ts";
import { type ServerFailure, toFailure } from "./failure.ts";
import { readPromptList, readPromptMessages } from "./prompts.ts";
import type { ServerMemory } from "./server-memory.ts";
import type { ServerSettings } from "./server-settings.ts";
import { jsonObjectSchema } from "./tool-list.ts";
import type { CallOptions, JsonObject, Prompt, PromptMessage, ResourceList, ToolResult } from "./types.ts";
import type { OpenRequestOptions } from "./wire/open-request.ts";
import { paramHeaders } from "./wire/param-headers.ts";
import { listAll, request } from "./wire/requests.ts";
import type { Session } from "./wire/session.ts";

const MAX_CALLS_AT_ONCE = 8;
/** From 2026-07-28 on, every result names its server under this prefix. */
const PROTOCOL_META = "io.modelcontextprotocol/";

/** The call has run by now, so an odd part of its result is no reason to withhold the rest. */
const toolResultSchema = z.object({
  content: z
    .array(jsonObjectSchema.catch(({ value }) => ({ type: "text", text: JSON.stringify(value) })))
    .catch(({ value }) => (value == null ? [] : [{ type: "text", text: JSON.stringify(value) }])),
  structuredContent: z.unknown().optional(),
  isError: z.boolean().optional().catch(undefined),
  _meta: jsonObjectSchema.optional().catch(undefined),
});

function withMeta(params: JsonObject, { _meta }: CallOptions): JsonObject {
  return _meta ? { ...params, _meta } : params;
}

/** The protocol asks for 404 when a session is forgotten. Many servers send 400. */
function mayBeStaleSession({ facts: { kind, status } }: ServerFailure): boolean {
  return kind === "refused" && (status === 404 || status === 400);
}

function mayHaveRun({ facts: { kind } }: ServerFailure): boolean {
  return kind === "lost" || kind === "unreachable";
}

function unknownOutcome({ facts: { status } }: ServerFailure): NoticeError {
  return new NoticeError(
    status ? notice("serverOutcomeUnknownStatus", status) : notice("serverOutcomeUnknown"),
  );
}

/** Read afresh for each request, since one may wait in the queue while the settings change. */
interface CalledServer {
  readonly settings: ServerSettings;
  readonly connection: Connection;
  readonly memory: ServerMemory;
}

/** The work that callers give one server. A request is sent again only if it certainly did not run. */
export class Calls {
  readonly #queue = new PQueue({ concurrency: MAX_CALLS_AT_ONCE });
  readonly #server: CalledServer;

  constructor(server: CalledServer) {
    this.#server = server;
  }

  async callTool(name: string, args: JsonObject, options: CallOptions): Promise<ToolResult> {
    const result = await this.#run(options, unknownOutcome, (session, limits) => {
      const tool = this.#server.memory.value.tools?.find((known) => known.name === name);
      const modern = session.client.getProtocolEra() === "modern";
      const headers = modern ? paramHeaders(tool?.inputSchema, args) : {};
      return request(session, "tools/call", withMeta({ name, arguments: args }, options), {
        ...limits,
        headers,
      });
    });
    const {
      content,
      structuredContent,
      isError,
      _meta = {},
    } = toolResultSchema.parse({ content: [], ...result });
    const meta = Object.entries(_meta).filter(([key]) => !key.startsWith(PROTOCOL_META));
    return {
      content,
      ...(structuredContent != null && { structuredContent }),
      ...(isError && { isError }),
      ...(meta.length > 0 && { _meta: Object.fromEntries(meta) }),
    };
  }

  request(method: string, params: JsonObject, options: CallOptions): Promise<JsonObject> {
    return this.#run(options, unknownOutcome, (session, limits) =>
      request(session, method, withMeta(params, options), limits),
    );
  }

  listPrompts(signal: AbortSignal): Promise<Prompt[]> {
    return this.#run({ signal }, asItIs, async (session, limits) =>
      readPromptList(await listAll(session, "prompts/list", "prompts", limits)),
    );
  }

  getPrompt(name: string, args: Record<string, string>, options: CallOptions): Promise<PromptMessage[]> {
    return this.#run(options, asItIs, async (session, limits) =>
      readPromptMessages(await request(session, "prompts/get", { name, arguments: args }, limits)),
    );
  }

  listResources(signal: AbortSignal): Promise<ResourceList> {
    return this.#run({ signal }, asItIs, async (session, limits) => {
      const resources = await listAll(session, "resources/list", "resources", limits);
      const templates = await listAll(session, "resources/templates/list", "resourceTemplates", limits);
      return { resources: resources.filter(isRecord), resourceTemplates: templates.filter(isRecord) };
    });
  }

  readResource(uri: string, signal: AbortSignal): Promise<{ contents: JsonObject[] }> {
    return this.#run({ signal }, asItIs, async (session, limits) => {
      const { contents } = await request(session, "resources/read", { uri }, limits);
      return { contents: Array.isArray(contents) ? contents.filter(isRecord) : [] };
    });
  }

  async #run<Value>(
    options: CallOptions,
    whenLost: (failure: ServerFailure) => NoticeError,
    work: (session: Session, limits: OpenRequestOptions) => Promise<Value>,
  ): Promise<Value> {
    // The queue never takes its listeners off, and the caller's signal serves up to 500 calls.
    const signal = AbortSignal.any([options.signal]);
    const minutes = this.#server.settings.timeoutMinutes;
    const limits = {
      ...options,
      silenceMs: minutes * 60_000,
      timeoutNotice: notice("serverCallTimeout", minutes),
    };
    const attempt = async (mayRetry: boolean): Promise<Value> => {
      const { connection, settings } = this.#server;
      if (!settings.enabled) throw new NoticeError(notice("serverDisabled"));
      const outcome = await connection.use((session) =>
        work(session, limits).then(
          (value) => ({ value }),
          (error: unknown) => ({ session, failure: toFailure(error) }),
        ),
      );
      if ("value" in outcome) return outcome.value;
      signal.throwIfAborted();
      const { session, failure } = outcome;
      if (mayRetry && mayBeStaleSession(failure)) {
        // Only if a listing is refused too was it the session, and not this call, that was turned away.
        await connection.discover();
        if (!session.usable) return attempt(false);
      }
      if (failure.facts.needs || failure.facts.status === 401) await connection.noteFailure(failure);
      if (!mayHaveRun(failure)) throw failure;
      session.heardAt = 0;
      void connection.discover();
      throw whenLost(failure);
    };
    return untilStopped(signal, () => this.#queue.add(() => attempt(true), { signal, throwOnTimeout: true }));
  }
}

/** Stop is felt at once, also by a call that waits in the queue or for the connection. */
function untilStopped<Value>(signal: AbortSignal, work: () => Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(new NoticeError(notice("serverCallStopped")));
    if (signal.aborted) return stop();
    signal.addEventListener("abort", stop);
    work()
      .then(resolve, reject)
      .finally(() => signal.removeEventListener("abort", stop));
  });
}

/** Reading has no effects that the caller could be left in doubt about. */
function asItIs(failure: ServerFailure): NoticeError {
  return failure;
}
