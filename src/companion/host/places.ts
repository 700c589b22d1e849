import { join } from "node:path";
import { type System, thisSystem } from "./system.ts";

/** Holds what is secret or decides what runs: the token, the list of local servers, the control line's key. */
export function configFolder({ platform, env, home }: System = thisSystem()): string {
  const folder = env.XDG_CONFIG_HOME || (platform === "win32" && env.APPDATA) || join(home, ".config");
  return join(folder, "chat-plus");
}

/** Holds the copies of the extension and the companion, since npm's own folders move. */
export function dataFolder({ platform, env, home }: System = thisSystem()): string {
  const folder =
    env.XDG_DATA_HOME ||
    (platform === "win32" && env.LOCALAPPDATA) ||
    join(home, platform === "darwin" ? "Library/Application Support" : ".local/share");
  return join(folder, "chat-plus");
}

/** In the config folder: what the gateway that the browser started has printed. */
export const LOG_FILE = "gateway.log";
