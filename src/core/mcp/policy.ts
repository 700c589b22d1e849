import { own } from "../lib/own.ts";
import type { Policy, ServerSettings } from "./server-settings.ts";
import type { Tool } from "./types.ts";

/** The user's own choice for the tool; without one, only a trusted read-only mark spares the question. */
export function policyFor(server: ServerSettings, tool: Pick<Tool, "name" | "readOnly">): Policy {
  return own(server.policies, tool.name) ?? (server.trustReadOnlyMarks && tool.readOnly ? "allow" : "ask");
}
