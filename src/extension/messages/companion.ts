// From the side panel to the background, about the companion. No other context may send these.
import * as z from "zod";
import { type GatewayState, type OutputOf, REQUESTS } from "../../core/local/protocol.ts";
import { command, commandsOf } from "./command.ts";

export type CompanionStatus =
  | { state: "starting" }
  /** `absent`: `chat-plus setup` has not run. `forbidden`: it has, for an extension with another id. */
  | { state: "absent" | "forbidden" }
  | { state: "failed"; reason: string }
  | ({ state: "ready" } & Omit<GatewayState, "origin" | "token">);

export function needsSetup({ state }: CompanionStatus): boolean {
  return state === "absent" || state === "forbidden";
}

export const companionCommands = commandsOf("panel", {
  /** Also starts the companion, without waiting for it. */
  companionStatus: command<CompanionStatus>()(z.null()),
  /** Stops the gateway if it runs, and starts it. */
  restartCompanion: command()(z.null()),

  addFolder: command()(REQUESTS.addFolder.input),
  addSkills: command<OutputOf<"addSkills">>()(REQUESTS.addSkills.input),
  /** The panel has shown each command to the user. */
  addEntries: command()(REQUESTS.addEntries.input),
  /** Has the gateway reach a stored server, which keeps its id and the user's choices. */
  relayServer: command()(z.string()),
  /** For any server. The companion stops and forgets one of its own. */
  removeServer: command()(z.object({ id: z.string(), path: z.string().optional() })),

  listFolder: command<OutputOf<"listFolder">>()(REQUESTS.listFolder.input),
  findConfigs: command<OutputOf<"findConfigs">>()(z.null()),
  findSkills: command<OutputOf<"findSkills">>()(z.null()),
});
