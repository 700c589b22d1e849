import type { ServerSettings } from "../mcp/server-settings.ts";
import type { JsonObject } from "../mcp/types.ts";
import { isLoopback } from "../mcp/wire/http-failure.ts";
import {
  type CallMeta,
  type Effect,
  FOLDER_META,
  type Preview,
  type ResultMeta,
  resultMetaSchema,
  toolMetaSchema,
} from "./protocol.ts";

export type FolderSettings = NonNullable<ServerSettings["folder"]>;
type FolderServer = Pick<ServerSettings, "url" | "folder">;

/** What the user chose holds only for the folder that it was chosen for, and a server's name may pass to another. */
export function folderSettings({ folder }: FolderServer, root: string | undefined): FolderSettings {
  const applies = folder && (folder.root === undefined || folder.root === root);
  return { mode: "ask", secrets: false, ...(applies && folder), root };
}

export function rootOf(toolMeta: JsonObject | undefined): string | undefined {
  return toolMetaSchema.safeParse(toolMeta?.[FOLDER_META]).data?.root;
}

/**
 * What a folder's tool does, from its `_meta`; undefined for any other tool. A preview sends the arguments
 * before the user has allowed them, so the mark counts only on this computer.
 */
export function effectOf({ url }: FolderServer, toolMeta: JsonObject | undefined): Effect | undefined {
  const effect = toolMetaSchema.safeParse(toolMeta?.[FOLDER_META]).data?.effect;
  return effect && isLoopback(new URL(url)) ? effect : undefined;
}

export function hasPreview(effect: Effect | undefined): boolean {
  return effect === "change" || effect === "command";
}

/** The `_meta` of every call to a folder, and of its preview. */
export function callMeta(server: FolderServer, preview?: Preview): JsonObject {
  const meta: CallMeta = { secrets: server.folder?.secrets ?? false, root: server.folder?.root };
  if (preview && preview.kind !== "refused") meta.expect = preview.token;
  return { [FOLDER_META]: meta };
}

export function readResultMeta(meta: JsonObject | undefined): ResultMeta {
  return resultMetaSchema.safeParse(meta?.[FOLDER_META]).data ?? {};
}

/** Such a call asks whatever the mode, the policy and the grants say. So does a command with no preview. */
export function alwaysAsks(effect: Effect | undefined, preview: Preview | undefined): boolean {
  return effect === "command" && !(preview?.kind === "command" && !preview.noSandbox);
}

/** Whether the folder's mode spares the question. Reads go by their read-only mark, as on any server. */
export function modeAllows(
  server: FolderServer,
  effect: Effect | undefined,
  preview: Preview | undefined,
): boolean {
  const { mode } = folderSettings(server, preview?.kind === "refused" ? undefined : preview?.root);
  if (effect === "change") return mode !== "ask";
  if (effect === "command") return mode === "commands" && !alwaysAsks(effect, preview);
  return effect === "stop";
}
