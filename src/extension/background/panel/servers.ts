import { NoticeError, notice } from "../../../core/i18n/notice.ts";
import { toolSignature } from "../../../core/instructions/signature.ts";
import type { McpHub } from "../../../core/mcp/hub.ts";
import type { ServerSettings } from "../../../core/mcp/server-settings.ts";
import type { Tool, ToolServer } from "../../../core/mcp/types.ts";
import { type ServerState, panelCommands as spec } from "../../messages/panel.ts";
import { type Command, forPanel } from "../dispatcher.ts";
import { stayAwakeFor } from "../keep-awake.ts";
import { hasHostPermission } from "../registration.ts";
import type { Services } from "../services.ts";

const trials = new Map<string, AbortController>();

/** The panel shows a live status, so it reaches a server that is untried, or was just given its permission. */
async function reach(hub: McpHub, { id, url }: ServerSettings): Promise<void> {
  const status = hub.status(id);
  const lacked = status.state === "failed" && status.needs === "permission" && (status.origin ?? url);
  if (status.state === "idle" || (lacked && (await hasHostPermission(new URL(lacked).hostname)))) {
    await stayAwakeFor(hub.discover(id));
  }
}

function serverStates(_: null, { settings, hub }: Services): ServerState[] {
  const manifest = hub.manifest();
  const enabled = settings.current().servers.filter((server) => server.enabled);
  for (const server of enabled) void reach(hub, server);
  return enabled.map(({ id }) => ({
    id,
    status: hub.status(id),
    tools: (manifest.find((server) => server.id === id)?.tools ?? []).map(
      ({ inputSchema, outputSchema, ...summary }) => summary,
    ),
  }));
}

function findTool(hub: McpHub, serverId: string, name: string): [ToolServer, Tool] {
  const server = hub.manifest().find(({ id }) => id === serverId);
  const tool = server?.tools.find((listed) => listed.name === name);
  if (!server || !tool) throw new NoticeError(notice("panelToolGone", name));
  return [server, tool];
}

export const SERVER_COMMANDS: Command[] = [
  forPanel(spec.servers, serverStates),
  forPanel(spec.testServer, (id, { hub }) => stayAwakeFor(hub.discover(id))),
  forPanel(spec.signIn, (id, { hub }) => stayAwakeFor(hub.signIn(id))),
  forPanel(spec.signOut, async (id, { hub }) => {
    await hub.signOut(id);
  }),
  forPanel(spec.describeTool, ({ serverId, name }, { hub }) => {
    const [server, tool] = findTool(hub, serverId, name);
    return {
      description: tool.description,
      signature: toolSignature(server, tool),
      inputSchema: tool.inputSchema,
    };
  }),
  forPanel(spec.tryTool, async ({ serverId, name, args, trialId }, { hub }) => {
    const [, tool] = findTool(hub, serverId, name);
    try {
      hub.checkArguments(tool, args);
    } catch (error) {
      throw new NoticeError(
        notice("panelBadArguments", error instanceof Error ? error.message : String(error)),
      );
    }
    const trial = new AbortController();
    trials.set(trialId, trial);
    try {
      return await stayAwakeFor(hub.call(serverId, name, args, { signal: trial.signal }));
    } catch (error) {
      throw trial.signal.aborted ? new NoticeError(notice("panelTrialStopped")) : error;
    } finally {
      trials.delete(trialId);
    }
  }),
  forPanel(spec.stopTrial, (trialId) => trials.get(trialId)?.abort()),
];
