import type { ToolResult } from "../mcp/types.ts";

/** The text parts joined. A single one, which may be large, is not copied. */
export function textOf({ content }: ToolResult): string {
  const texts = content.flatMap(({ type, text }) =>
    type === "text" && typeof text === "string" ? [text] : [],
  );
  return texts.length > 1 ? texts.join("\n") : (texts[0] ?? "");
}
