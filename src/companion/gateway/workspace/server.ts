import { Server } from "@modelcontextprotocol/server";
import { GATEWAY_INFO } from "../backend/connect.ts";
import { type BuiltInTransport, serveBuiltIn } from "../built-in.ts";
import { findRoot } from "./root.ts";

export interface FolderOptions {
  /** Holds the copies behind undo. */
  stateFolder: string;
}

/** Starts one folder's server in this process. Closing the transport ends its commands. */
export function openFolderServer(folder: string, _options: FolderOptions): BuiltInTransport {
  return serveBuiltIn({
    async open(): Promise<Server> {
      const instructions = `Root: ${await findRoot(folder)}`;
      return new Server({ ...GATEWAY_INFO, name: "chat-plus-workspace" }, { instructions });
    },
  });
}
