import { translate } from "../../../core/i18n/catalogues.ts";
import { NoticeError } from "../../../core/i18n/notice.ts";
import { clip } from "../../../core/lib/clip.ts";
import { readForm } from "../../../core/mcp/form.ts";
import { policyFor } from "../../../core/mcp/policy.ts";
import type { Policy } from "../../../core/mcp/server-settings.ts";
import type { FormAnswer, JsonObject, Tool, ToolResult, ToolServer } from "../../../core/mcp/types.ts";
import type { CallRecord, Decision } from "../../messages/run.ts";
import type { Services } from "../services.ts";
import type { Tab } from "../tab.ts";
import { Questions } from "./questions.ts";

const SHOWN_CHARACTERS = 2000;
const MAX_GRANTS = 500;

interface Call {
  server: ToolServer;
  tool: Tool;
  args: JsonObject;
  signal: AbortSignal;
}

/** The model reads errors, so a notice becomes its English text. */
function forModel(error: unknown): Error {
  if (error instanceof NoticeError) return new Error(translate(error.notice));
  return error instanceof Error ? error : new Error(String(error));
}

function summary({ content, structuredContent }: ToolResult): string {
  const parts = content.map((part) => (typeof part.text === "string" ? part.text : `[${String(part.type)}]`));
  return clip(parts.join("\n") || (JSON.stringify(structuredContent) ?? ""), SHOWN_CHARACTERS);
}

/** The one gate between a run and the servers: the tab's rights, then the user's approval, then the call. */
export class Calls {
  readonly forms = new Questions<FormAnswer>();
  readonly #approvals = new Questions<Decision>();
  readonly #records: CallRecord[] = [];
  readonly #services: Services;
  readonly #tab: Tab;
  readonly #conversation: string;
  readonly #report: (call: CallRecord) => void;

  constructor(services: Services, tab: Tab, conversation: string, report: (call: CallRecord) => void) {
    this.#services = services;
    this.#tab = tab;
    this.#conversation = conversation;
    this.#report = report;
  }

  async callTool(block: number, call: Call): Promise<ToolResult> {
    const { server, tool, args, signal } = call;
    const { hub } = this.#services;
    const policy = this.#policy(call);
    hub.checkArguments(tool, args);

    const id = this.#records.length;
    const name = `tools.${server.alias}.${tool.alias}`;
    const shownArgs = JSON.stringify(args, null, 2);
    const update = (change: Partial<CallRecord>): void => {
      const before = this.#records[id] ?? { id, block, tool: name, args: "", status: "running" };
      const record = { ...before, args: clip(shownArgs, SHOWN_CHARACTERS), ...change };
      this.#records[id] = record;
      this.#report(record);
    };

    let startedAt = Date.now();
    try {
      const grant = JSON.stringify([this.#conversation, server.id, tool.name]);
      if (policy === "ask" && !this.#services.memory.read(this.#tab).grants.includes(grant)) {
        update({ status: "approval", args: shownArgs });
        const decision = await this.#approvals.ask(id, signal);
        update({ decision, status: decision === "deny" ? "denied" : "running" });
        if (decision === "deny")
          throw new Error(`The user denied ${name}. Do not try it again unless they ask.`);
        if (decision === "conversation") await this.#remember(grant);
        // The user may have taken the tool away while the question was open.
        this.#policy(call);
        startedAt = Date.now();
      } else {
        update({ status: "running" });
      }
      signal.throwIfAborted();
      const result = await hub.call(server.id, tool.name, args, {
        signal,
        onProgress: (progress) => update({ progress }),
        onForm: (form, withdrawn) => {
          update({ form: readForm(form) });
          return this.forms.ask(id, withdrawn).finally(() => update({ form: undefined }));
        },
      });
      const status = result.isError ? "failed" : "done";
      update({ status, outcome: summary(result), durationMs: Date.now() - startedAt });
      return result;
    } catch (caught) {
      const error = forModel(caught);
      if (signal.aborted) update({ status: "cancelled", form: undefined });
      else if (this.#records[id]?.status !== "denied") {
        update({ status: "failed", form: undefined, outcome: clip(error.message, SHOWN_CHARACTERS) });
      }
      throw error;
    }
  }

  async readFrom<Value>(server: ToolServer, read: () => Promise<Value>): Promise<Value> {
    const allowed = this.#services.rights.callable(this.#tab).find(({ id }) => id === server.id);
    if (!allowed?.hasResources)
      throw new Error(`The resources of ${server.alias} are not enabled in this tab.`);
    return read().catch((error: unknown) => Promise.reject(forModel(error)));
  }

  decide(callId: number, decision: Decision): void {
    if (!this.#approvals.answer(callId, decision) || decision !== "conversation") return;
    for (const { id, tool } of this.#records) {
      if (tool === this.#records[callId]?.tool) this.#approvals.answer(id, decision);
    }
  }

  /** Reads the rights as they are now, not as they were when the run began. */
  #policy({ server, tool }: Call): Exclude<Policy, "deny"> {
    const { rights, settings } = this.#services;
    const stored = settings.current().servers.find(({ id }) => id === server.id);
    const allowed = rights
      .callable(this.#tab)
      .find(({ id }) => id === server.id)
      ?.tools.find(({ name }) => name === tool.name);
    const policy = stored && allowed ? policyFor(stored, allowed) : "deny";
    if (policy === "deny") throw new Error(`tools.${server.alias}.${tool.alias} is not enabled in this tab.`);
    return policy;
  }

  #remember(grant: string): Promise<void> {
    const { memory } = this.#services;
    const grants = [...new Set([...memory.read(this.#tab).grants, grant])].slice(-MAX_GRANTS);
    return memory.write(this.#tab, { grants });
  }
}
