import { ProtocolError, ProtocolErrorCode, type Result } from "@modelcontextprotocol/server";
import { isRecord } from "../../../core/lib/own.ts";
import { FOLDER_META } from "../../../core/workspace/protocol.ts";
import type { ToolFilter } from "../config/entry.ts";

function isOffered(name: unknown, { includeTools, excludeTools }: ToolFilter): boolean {
  // Gemini CLI lets a name be followed by its arguments, as in "search(query)".
  const included = includeTools?.some((listed) => listed === name || listed.startsWith(`${name}(`)) ?? true;
  return included && !excludeTools?.includes(String(name));
}

/** The page of `tools/list` that clients get from a server that is not the gateway's own. */
export function offeredTools(page: Result, filter: ToolFilter): Result {
  if (!Array.isArray(page.tools)) return page;
  const tools: unknown[] = page.tools.filter((tool) => !isRecord(tool) || isOffered(tool.name, filter));
  // A server that passed for a folder would be shown arguments before the user has allowed the call.
  for (const tool of tools) if (isRecord(tool) && isRecord(tool._meta)) delete tool._meta[FOLDER_META];
  return { ...page, tools };
}

export function refuseIfWithheld(name: unknown, filter: ToolFilter): void {
  if (isOffered(name, filter)) return;
  throw new ProtocolError(
    ProtocolErrorCode.InvalidParams,
    `The tool "${name}" is switched off in the server's config.`,
  );
}
