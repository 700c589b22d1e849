import type { ShownPreview } from "../../../core/approval/abridge.ts";
import { coverageOf } from "../../../core/approval/coverage.ts";
import { denialMessage } from "../../../core/approval/denial.ts";
import { rulingFor } from "../../../core/approval/rule.ts";
import type { ToolCall } from "../../../core/code-mode/types.ts";
import { toolPath } from "../../../core/instructions/signature.ts";
import { cautionFor, policyFor } from "../../../core/mcp/policy.ts";
import type { ServerSettings } from "../../../core/mcp/server-settings.ts";
import { siteOf } from "../../../core/settings/selection.ts";
import type { ToolMarks } from "../../messages/approvals.ts";
import type { CallRecord, Verdict } from "../../messages/run.ts";
import { Questions } from "../runs/questions.ts";
import type { Services } from "../services.ts";
import type { Tab } from "../tab.ts";
import type { GrantRequest } from "./grants.ts";

/** A longer command is not one that is run again, and no button could say that it covers it. */
const LONGEST_GRANT_KEY = 4000;

export interface RunOrigin {
  tab: Tab;
  runId: string;
  conversation: string;
}

export class Denial extends Error {}

/** Whether a run's calls may leave: the tab's rights, then the policy, the grants and the user. */
export class Gate {
  readonly #questions = new Questions<Verdict>();
  readonly #groups = new Map<string, number>();
  readonly #services: Services;
  readonly #origin: RunOrigin;

  constructor(services: Services, origin: RunOrigin) {
    this.#services = services;
    this.#origin = origin;
  }

  get panelOnly(): boolean {
    return siteOf(this.#services.settings.current(), this.#origin.tab.host).approvals === "panel";
  }

  /** Reads the rights as they are now, not as they were when the run began. Throws if they lack the tool. */
  rightTo({ server, tool }: ToolCall): { stored: ServerSettings; marks: ToolMarks } {
    const { rights, settings, approvals } = this.#services;
    const stored = settings.current().servers.find(({ id }) => id === server.id);
    const listed = rights
      .callable(this.#origin.tab)
      .find(({ id }) => id === server.id)
      ?.tools.find(({ name }) => name === tool.name);
    const marks = stored && listed && approvals.marksOf(stored, listed);
    if (!stored || !marks || policyFor(stored, marks) === "deny")
      throw new Error(`${toolPath(server, tool)} is not enabled in this tab.`);
    return { stored, marks };
  }

  /** Resolves with how the call came to be allowed. `show` puts the question up. */
  async pass(
    id: number,
    call: ToolCall,
    preview: ShownPreview | undefined,
    show: (question: Partial<CallRecord>) => void,
  ): Promise<Pick<CallRecord, "decision" | "allowedBy">> {
    const { grants, followers } = this.#services.approvals;
    const { stored, marks } = this.rightTo(call);
    const ruling = rulingFor(stored, marks, marks.effect, preview);
    if (ruling === "allow") return {};
    if (ruling === "mode") return { allowedBy: "mode" };

    const request = ruling === "ask" ? this.#grantRequest(call, stored, preview?.root) : undefined;
    if (request && grants.allow(request)) return { allowedBy: "grant" };

    const offer = request && { coverage: request.coverage, group: this.#groupOf(request) };
    const ask = (): void => show({ offer, caution: cautionFor(stored, marks) });
    call.signal.throwIfAborted();
    ask();
    followers.add(ask);
    const { decision, reason } = await this.#questions
      .ask(id, call.signal)
      .finally(() => followers.delete(ask));
    if (decision === "deny")
      throw new Denial(denialMessage(toolPath(call.server, call.tool), reason), { cause: reason });

    // The user may have taken the tool away, or changed its policy, while the question was open.
    const server = this.rightTo(call).stored;
    if (!request || decision === "once") return { decision: "once" };
    await grants.add({ ...request, server }, decision);
    return { decision };
  }

  /** The page can always say no. */
  decide(verdict: Verdict, from: "page" | "panel"): void {
    if (from === "page" && this.panelOnly && verdict.decision !== "deny") return;
    for (const id of verdict.callIds) this.#questions.answer(id, verdict);
  }

  #grantRequest(
    { server, tool, args }: ToolCall,
    stored: ServerSettings,
    root = "",
  ): GrantRequest | undefined {
    const { coverage, key } = coverageOf(args, tool.inputSchema);
    if (key.length > LONGEST_GRANT_KEY) return undefined;
    const names = { toolName: tool.name, tool: toolPath(server, tool) };
    // A server's name may pass to another folder.
    return { ...this.#origin, ...names, coverage, key: `${root} ${key}`, server: stored };
  }

  #groupOf({ tool, key }: GrantRequest): number {
    const group = this.#groups.get(`${tool} ${key}`) ?? this.#groups.size;
    this.#groups.set(`${tool} ${key}`, group);
    return group;
  }
}
