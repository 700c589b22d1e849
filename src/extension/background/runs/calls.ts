import { abridgedArguments, abridgedPreview, type ShownPreview } from "../../../core/approval/abridge.ts";
import { commandKeysOf } from "../../../core/approval/command.ts";
import { mainArgument } from "../../../core/approval/main-argument.ts";
import { NamedError } from "../../../core/code-mode/named-error.ts";
import type { ToolCall } from "../../../core/code-mode/types.ts";
import { translate } from "../../../core/i18n/catalogues.ts";
import { NoticeError } from "../../../core/i18n/notice.ts";
import { toolPath } from "../../../core/instructions/signature.ts";
import { clip } from "../../../core/lib/clip.ts";
import { undeclaredArguments } from "../../../core/mcp/arguments.ts";
import { exactJson } from "../../../core/mcp/exact-json.ts";
import { readForm } from "../../../core/mcp/form.ts";
import type { ServerSettings } from "../../../core/mcp/server-settings.ts";
import type { FormAnswer, JsonObject, ToolResult, ToolServer } from "../../../core/mcp/types.ts";
import { callMeta, hasPreview, readResultMeta } from "../../../core/workspace/folder.ts";
import { PREVIEW_METHOD, previewSchema } from "../../../core/workspace/protocol.ts";
import type { CallRecord, Verdict } from "../../messages/run.ts";
import { Denial, Gate, type RunOrigin } from "../approvals/gate.ts";
import type { Services } from "../services.ts";
import { Questions } from "./questions.ts";

const SHOWN_CHARACTERS = 2000;
const MOST_UNDECLARED = 20;

type Update = (change: Partial<CallRecord>) => void;

/** The model reads errors, so a notice becomes its English text. */
function forModel(error: unknown): Error {
  if (error instanceof NoticeError) return new Error(translate(error.notice));
  return error instanceof Error ? error : new Error(String(error));
}

function summary({ content, structuredContent }: ToolResult): string {
  const parts = content.map((part) => (typeof part.text === "string" ? part.text : `[${String(part.type)}]`));
  const structured = structuredContent === undefined ? "" : exactJson(structuredContent);
  return clip(parts.join("\n") || structured, SHOWN_CHARACTERS);
}

/** The one way from a run to the servers. Each call passes the gate, and is recorded for the card and the log. */
export class Calls {
  readonly forms = new Questions<FormAnswer>();
  readonly #gate: Gate;
  readonly #records: CallRecord[] = [];
  /** Calls that the user has just allowed, until they end. */
  readonly #allowed = new Set<Promise<unknown>>();
  readonly #services: Services;
  readonly #origin: RunOrigin;
  readonly #report: (call: CallRecord) => void;

  constructor(services: Services, origin: RunOrigin, report: (call: CallRecord) => void) {
    this.#gate = new Gate(services, origin);
    this.#services = services;
    this.#origin = origin;
    this.#report = report;
  }

  async callTool(block: number, call: ToolCall): Promise<ToolResult> {
    const { server, tool, args, signal } = call;
    call.waiting?.(true);
    const { stored, marks } = this.#gate.rightTo(call);
    this.#services.hub.checkArguments(tool, args);

    const id = this.#records.length;
    const command = commandKeysOf(args, tool.inputSchema);
    let record: CallRecord = {
      id,
      block,
      tool: toolPath(server, tool),
      args: abridgedArguments(args),
      status: "queued",
      main: mainArgument(args, command),
      command,
      undeclared: undeclaredArguments(tool, args)
        .slice(0, MOST_UNDECLARED)
        .map((path) => clip(path, 100)),
    };
    this.#records.push(record);
    // What is whole only while the call waits is reported, and not kept.
    const show: Update = (passing) =>
      this.#report({ ...record, panelOnly: this.#gate.panelOnly, ...passing });
    const update: Update = (change) => {
      record = { ...record, ...change };
      this.#records[id] = record;
      show({});
    };

    let left = false;
    try {
      let preview: ShownPreview | undefined;
      show({});
      if (hasPreview(marks.effect)) {
        preview = await this.#preview(call, stored);
        update({ preview: abridgedPreview(preview), main: mainArgument(args, command, preview) });
      }
      const allowance = await this.#gate.pass(id, call, preview, (question) =>
        show({ ...question, status: "approval", args: exactJson(args, 2), preview }),
      );
      update({ ...allowance, status: "running" });

      const leaving = (async (): Promise<ToolResult> => {
        // Should the background die with the call under way, the log must already have it.
        if (!marks.readOnly || allowance.decision) await this.#services.activity.save(this.#origin.runId);
        const now = this.#gate.rightTo(call).stored;
        if (now.url !== stored.url)
          throw new Error(`The address of ${server.alias} changed before the call.`);
        signal.throwIfAborted();
        left = true;
        call.waiting?.(false);
        return this.#send(id, call, marks.effect && callMeta(now, preview), update);
      })();
      if (allowance.decision) this.#allowed.add(leaving);
      return await leaving.finally(() => this.#allowed.delete(leaving));
    } catch (caught) {
      const error = forModel(caught);
      if (error instanceof Denial) {
        update({
          status: "denied",
          decision: "deny",
          reason: clip(String(error.cause ?? ""), SHOWN_CHARACTERS),
        });
        // The denial may end the block, which would cut those off with their outcome unknown.
        await Promise.allSettled(this.#allowed);
      } else if (signal.aborted) update({ status: left ? "cancelled" : "skipped", form: undefined });
      else update({ status: "failed", form: undefined, outcome: clip(error.message, SHOWN_CHARACTERS) });
      throw error;
    }
  }

  async readFrom<Value>(server: ToolServer, read: () => Promise<Value>): Promise<Value> {
    const allowed = this.#services.rights.callable(this.#origin.tab).find(({ id }) => id === server.id);
    if (!allowed?.hasResources)
      throw new Error(`The resources of ${server.alias} are not enabled in this tab.`);
    return read().catch((error: unknown) => Promise.reject(forModel(error)));
  }

  decide(verdict: Verdict, from: "page" | "panel"): void {
    this.#gate.decide(verdict, from);
  }

  blockEnded(): void {
    void this.#services.approvals.grants.endBlock(this.#origin.runId);
  }

  async #preview({ tool, args, signal }: ToolCall, stored: ServerSettings): Promise<ShownPreview> {
    const params = { name: tool.name, arguments: args };
    const options = { signal, _meta: callMeta(stored) };
    const preview = previewSchema.parse(
      await this.#services.hub.request(stored.id, PREVIEW_METHOD, params, options),
    );
    if (preview.kind === "refused") throw new NamedError("ToolError", preview.message);
    return preview;
  }

  async #send(
    id: number,
    call: ToolCall,
    _meta: JsonObject | undefined,
    update: Update,
  ): Promise<ToolResult> {
    const { hub, activity } = this.#services;
    const { server, tool, args, signal } = call;
    const startedAt = Date.now();
    const { _meta: resultMeta, ...result } = await hub.call(server.id, tool.name, args, {
      signal,
      _meta,
      onProgress: (progress) => update({ progress }),
      onForm: (form, withdrawn) => {
        update({ form: readForm(form) });
        return this.forms.ask(id, withdrawn).finally(() => update({ form: undefined }));
      },
    });
    const { change, undid } = _meta ? readResultMeta(resultMeta) : {};
    update({
      status: result.isError ? "failed" : "done",
      outcome: summary(result),
      durationMs: Date.now() - startedAt,
      progress: undefined,
      change: change
        ? { id: change, serverId: server.id, conversation: this.#origin.conversation }
        : undefined,
    });
    if (undid) void activity.markUndone([undid]);
    if (!tool.readOnly) void activity.save(this.#origin.runId);
    return result;
  }
}
