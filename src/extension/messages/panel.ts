// From the side panel to the background. No other context may send these.
import * as z from "zod";
import type { CheckReport } from "../../core/adapter/check/check.ts";
import type { Finding } from "../../core/adapter/check/findings.ts";
import type { Notice } from "../../core/i18n/notice.ts";
import type { JsonObject, ServerStatus, Tool, ToolResult } from "../../core/mcp/types.ts";
import type { Change } from "../../core/settings/backup/changes.ts";
import { editSchema } from "../../core/settings/edits.ts";
import { type Selection, type Settings, selectionSchema } from "../../core/settings/schema.ts";
import { approvalPanelCommands } from "./approvals.ts";
import { command, commandsOf } from "./command.ts";
import type { TabReport } from "./tab.ts";

export interface BundledAdapter {
  id: string;
  name: string;
  version: string;
  hosts: string[];
}

export interface Overview {
  settings: Settings;
  /** Why the stored settings do not open. */
  problem: Notice | null;
  bundled: BundledAdapter[];
  /** The hosts that have an adapter and still lack their permission. */
  withoutAccess: string[];
}

/** Without its schemas, which would make a list of a thousand tools heavy. */
export type ToolSummary = Omit<Tool, "inputSchema" | "outputSchema">;

export interface ServerState {
  id: string;
  status: ServerStatus;
  tools: ToolSummary[];
}

export interface ToolDetails {
  description: string;
  signature: string;
  inputSchema: JsonObject;
}

export interface TabChoice {
  selection: Selection;
  followsSite: boolean;
  toolCount: number;
  /** The exact text that goes to the chat when instructions are due. */
  injection: string;
}

export interface ImportPreview {
  changes: Change[];
  /** The hosts of its servers and sites, to ask for in the click that confirms it. */
  hosts: string[];
  brokenAdapters: { host: string; finding: Finding }[];
}

const tab = z.object({ id: z.number(), host: z.string() });
const tool = z.object({ serverId: z.string(), name: z.string() });

export const panelCommands = commandsOf("panel", {
  overview: command<Overview>()(z.null()),
  edit: command()(editSchema),
  /** Sets unreadable settings aside, and starts with the defaults. */
  startOver: command()(z.null()),
  previewImport: command<ImportPreview>()(z.string()),
  /** Answers, with the ids of the backup's enabled servers, once each has been tried. */
  applyImport: command<string[]>()(z.string()),

  servers: command<ServerState[]>()(z.null()),
  testServer: command<ServerStatus>()(z.string()),
  signIn: command<ServerStatus>()(z.string()),
  signOut: command()(z.string()),
  describeTool: command<ToolDetails>()(tool),
  tryTool: command<ToolResult>()(
    tool.extend({ trialId: z.string(), args: z.record(z.string(), z.unknown()) }),
  ),
  stopTrial: command()(z.string()),

  tabChoice: command<TabChoice>()(tab),
  /** A null selection goes back to the site's defaults. */
  select: command()(z.object({ tab, selection: selectionSchema.nullable() })),
  /** Null when the tab runs no content runtime. */
  orderTab: command<TabReport | null>()(
    z.object({
      tabId: z.number(),
      order: z.enum(["report", "remind", "record", "finish-recording", "cancel-recording"]),
    }),
  ),

  bundledScript: command<string>()(z.string()),
  checkScript: command<CheckReport>()(z.string()),

  ...approvalPanelCommands,
});
