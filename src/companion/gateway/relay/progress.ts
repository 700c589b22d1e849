import type { ProgressCallback, ServerContext } from "@modelcontextprotocol/server";

export function progressTo({ mcpReq }: ServerContext): ProgressCallback | undefined {
  const progressToken = mcpReq._meta?.progressToken;
  if (progressToken === undefined) return undefined;
  return (progress) => {
    // A client that has gone needs no progress.
    mcpReq
      .notify({ method: "notifications/progress", params: { ...progress, progressToken } })
      .catch(() => {});
  };
}
