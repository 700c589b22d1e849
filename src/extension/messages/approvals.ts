// Commands about runs, approvals and Undo. The content runtime imports only the types.
import * as z from "zod/mini";
import type { Coverage } from "../../core/approval/coverage.ts";
import type { Notice } from "../../core/i18n/notice.ts";
import type { MarkedTool } from "../../core/mcp/policy.ts";
import type { Effect } from "../../core/workspace/protocol.ts";
import { command } from "./command.ts";
import { type RunRecord, verdictSchema } from "./run.ts";

export interface LoggedRun extends RunRecord {
  host: string;
  /** The background was stopped during the run, so how it ended is not known. */
  interrupted?: boolean;
}

export interface ListedGrant {
  id: string;
  host: string;
  serverId: string;
  toolName: string;
  /** As the model writes it. */
  tool: string;
  coverage: Coverage;
  scope: "block" | "conversation";
  grantedAt: number;
}

/** What decides a tool's default, beside the settings. */
export interface ToolMarks extends MarkedTool {
  effect?: Effect;
  root?: string;
}

export interface UndoReport {
  /** The ids of the changes that are now taken back. */
  undone: string[];
  notices: Notice[];
}

const changesSchema = z.array(z.object({ id: z.string(), serverId: z.string(), conversation: z.string() }));

export const approvalTabCommands = {
  undo: command<UndoReport>()(changesSchema),
  /** Raises or takes down the tab's desktop notification. */
  needsUser: command()(z.boolean()),
};

export const approvalPanelCommands = {
  runs: command<LoggedRun[]>()(z.null()),
  waitingCount: command<number>()(z.null()),
  decide: command()(z.object({ runId: z.string(), verdict: verdictSchema })),
  stopRun: command()(z.string()),
  clearRuns: command()(z.null()),
  undo: command<UndoReport>()(z.object({ runId: z.string(), changes: changesSchema })),
  grants: command<ListedGrant[]>()(z.null()),
  revoke: command()(z.array(z.string())),
  toolMarks: command<ToolMarks[]>()(z.string()),
  confirmMarks: command()(z.object({ serverId: z.string(), names: z.array(z.string()) })),
};
