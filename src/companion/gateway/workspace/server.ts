import { homedir } from "node:os";
import { resolve } from "node:path";
import { type CallToolResult, Server, type ServerContext } from "@modelcontextprotocol/server";
import { z } from "zod";
import {
  callMetaSchema,
  FOLDER_META,
  PREVIEW_METHOD,
  type Preview,
  UNDO_METHOD,
  undoRequestSchema,
} from "../../../core/workspace/protocol.ts";
import { configFolder, dataFolder } from "../../host/places.ts";
import { GATEWAY_INFO } from "../backend/connect.ts";
import { type BuiltInTransport, serveBuiltIn } from "../built-in.ts";
import { failedResult, unknownTool } from "../define-tool.ts";
import { messageOf } from "../log.ts";
import { Changes } from "./changes/changes.ts";
import { History } from "./changes/history.ts";
import { Commands } from "./commands/commands.ts";
import { describeFolder } from "./instructions.ts";
import { Folder } from "./paths/folder.ts";
import { resolveLinks } from "./paths/links.ts";
import { findRoot } from "./root.ts";
import { move, remove } from "./tools/arrange.ts";
import { edit } from "./tools/edit.ts";
import { list, read, search } from "./tools/reading.ts";
import { poll, run, stop } from "./tools/running.ts";
import type { CallContext, FolderTool } from "./tools/tool.ts";
import { undo } from "./tools/undo.ts";
import { write } from "./tools/write.ts";

export interface FolderOptions {
  /** Holds the copies behind undo. */
  stateFolder: string;
  /** Further files that no tool and no sandboxed command may read, such as a config with servers' keys. */
  privatePaths?: string[];
  platform?: NodeJS.Platform;
}

type Services = Pick<CallContext, "folder" | "changes" | "commands">;

const TOOLS = [read, list, search, edit, write, move, remove, run, poll, stop, undo];

const callSchema = z.object({ name: z.string(), arguments: z.unknown().optional() });

async function openServices(
  path: string,
  { stateFolder, privatePaths = [], platform }: FolderOptions,
): Promise<Services> {
  const real = (paths: string[]): Promise<string[]> =>
    Promise.all(paths.map((each) => resolveLinks(resolve(each))));
  const folder = new Folder({
    root: await findRoot(path),
    home: await resolveLinks(homedir()),
    hidden: await real([configFolder(), stateFolder, ...privatePaths]),
    readOnly: await real([dataFolder()]),
  });
  return {
    folder,
    changes: new Changes(folder, new History(stateFolder, folder.root)),
    commands: new Commands(folder, platform ?? process.platform),
  };
}

function toolNamed(name: string): FolderTool {
  const tool = TOOLS.find(({ definition }) => definition.name === name);
  if (!tool) throw unknownTool(name, TOOLS);
  return tool;
}

function contextOf(services: Services, { mcpReq }: ServerContext): CallContext {
  const progressToken = mcpReq._meta?.progressToken;
  const {
    secrets,
    expect,
    root = services.folder.root,
  } = callMetaSchema.parse(mcpReq._meta?.[FOLDER_META] ?? {});
  return {
    ...services,
    secrets: secrets && root === services.folder.root,
    expect,
    signal: mcpReq.signal,
    report(progress, message): void {
      if (progressToken === undefined) return;
      // A client that has gone needs no progress.
      mcpReq
        .notify({ method: "notifications/progress", params: { progressToken, progress, message } })
        .catch(() => {});
    },
  };
}

function createServer(services: Services): Server {
  const server = new Server(
    { ...GATEWAY_INFO, name: "chat-plus-workspace" },
    { capabilities: { tools: {} } },
  );
  const { root } = services.folder;
  server.setRequestHandler("tools/list", () => ({
    tools: TOOLS.map(({ definition, effect }) => ({
      ...definition,
      _meta: { [FOLDER_META]: { effect, root } },
    })),
  }));
  server.setRequestHandler(
    "tools/call",
    ({ params }, context): Promise<CallToolResult> =>
      toolNamed(params.name).call(params.arguments, contextOf(services, context)).catch(failedResult),
  );
  server.setRequestHandler(PREVIEW_METHOD, { params: callSchema }, (params, context) =>
    toolNamed(params.name)
      .preview(params.arguments, contextOf(services, context))
      .catch((error: unknown): Preview => ({ kind: "refused", message: messageOf(error) })),
  );
  server.setRequestHandler(UNDO_METHOD, { params: undoRequestSchema }, ({ changes }) =>
    services.changes.undo(changes),
  );
  return server;
}

/** Starts one folder's server in this process. Closing the transport ends its commands. */
export function openFolderServer(path: string, options: FolderOptions): BuiltInTransport {
  let services: Services | undefined;
  return serveBuiltIn(
    {
      async open(): Promise<Server> {
        services = await openServices(path, options);
        return createServer(services);
      },
      close: async () => services?.commands.close(),
    },
    {
      ownMethods: [PREVIEW_METHOD, UNDO_METHOD],
      instructions: async () => (services ? describeFolder(services.folder, services.commands) : ""),
    },
  );
}
