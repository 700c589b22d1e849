import type { Coverage } from "../../../core/approval/coverage.ts";
import { visibleLine } from "../../../core/approval/visible.ts";
import { clip } from "../../../core/lib/clip.ts";
import { t } from "../strings.ts";

/** What a grant covers, on its button and in the panel's list. */
export function coverageText(coverage: Coverage, tool: string): string {
  const name = tool.slice(tool.lastIndexOf(".") + 1);
  if (!("command" in coverage))
    return t(coverage.kind === "tool" ? "pageCoversTool" : "pageCoversArguments", name);
  return t(
    coverage.kind === "prefix" ? "pageCoversPrefix" : "pageCoversCommand",
    clip(visibleLine(coverage.command), 80),
  );
}
