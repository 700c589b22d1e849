import { homedir } from "node:os";
import { join } from "node:path";

/** For what the gateway keeps by itself: the copies behind undo, and unpacked Skills. */
export function defaultStateFolder(
  { LOCALAPPDATA, XDG_STATE_HOME }: NodeJS.ProcessEnv = process.env,
): string {
  const folder =
    XDG_STATE_HOME || (process.platform === "win32" && LOCALAPPDATA) || join(homedir(), ".local", "state");
  return join(folder, "chat-plus", "state");
}
