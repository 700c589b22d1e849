import { own } from "../lib/own.ts";
import type { Policy, ServerSettings } from "./server-settings.ts";
import type { Tool } from "./types.ts";

export interface MarkedTool extends Pick<Tool, "name" | "readOnly" | "openWorld"> {
  /** It has been listed without a harmless mark, and the user has not confirmed one since. */
  usedToAsk?: boolean;
}

/** Why a tool asks although it is marked read-only. */
export type Caution = "open-world" | "newly-read-only";

/** A tool that only reads can still carry data out, if it reaches beyond its server. */
export function isMarkedHarmless({ readOnly, openWorld }: MarkedTool): boolean {
  return readOnly && !openWorld;
}

/** The user's own choice: the tool's exception, or else the server's policy. */
export function chosenPolicy(server: ServerSettings, toolName: string): Policy | undefined {
  return own(server.policies, toolName) ?? server.policy ?? undefined;
}

export function cautionFor(server: ServerSettings, tool: MarkedTool): Caution | undefined {
  if (chosenPolicy(server, tool.name) || !server.trustReadOnlyMarks || !tool.readOnly) return undefined;
  if (tool.openWorld) return "open-world";
  return tool.usedToAsk ? "newly-read-only" : undefined;
}

/** Without a choice of the user's, only a trusted and harmless mark spares the question. */
export function policyFor(server: ServerSettings, tool: MarkedTool): Policy {
  const spared = server.trustReadOnlyMarks && isMarkedHarmless(tool) && !tool.usedToAsk;
  return chosenPolicy(server, tool.name) ?? (spared ? "allow" : "ask");
}
