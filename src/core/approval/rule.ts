import { chosenPolicy, type MarkedTool, policyFor } from "../mcp/policy.ts";
import type { Policy, ServerSettings } from "../mcp/server-settings.ts";
import { alwaysAsks, modeAllows } from "../workspace/folder.ts";
import type { Effect, Preview } from "../workspace/protocol.ts";

/** `ask` yields to a grant, and `always-ask` does not. `mode` is a folder's mode allowing it. */
export type Ruling = "allow" | "mode" | "ask" | "always-ask" | "deny";

/** A policy that the user chose for the tool or its server wins over the folder's mode. */
export function rulingFor(
  server: ServerSettings,
  tool: MarkedTool,
  effect?: Effect,
  preview?: Preview,
): Ruling {
  const policy = policyFor(server, tool);
  if (policy === "deny") return policy;
  if (alwaysAsks(effect, preview)) return "always-ask";
  return policy === "ask" && !chosenPolicy(server, tool.name) && modeAllows(server, effect, preview)
    ? "mode"
    : policy;
}

/** For a list of tools, where no call is known. A folder's command is taken to run in its sandbox. */
export function usualPolicy(
  server: ServerSettings,
  tool: MarkedTool & { effect?: Effect; root?: string },
): Policy {
  const ruling = rulingFor(server, tool, tool.effect, {
    kind: "command",
    token: "",
    command: "",
    cwd: "",
    root: tool.root,
  });
  return ruling === "mode" ? "allow" : ruling === "always-ask" ? "ask" : ruling;
}
