import type { Tool, ToolServer } from "../mcp/types.ts";

/** In the `_meta` of a tool that, called with no arguments, gives a skill's instructions. */
export const SKILL_META = "chat-plus/skill";

export function readsSkill({ meta }: Tool): boolean {
  return meta?.[SKILL_META] === true;
}

/** MCP-Gateway serves each skill as a tool that takes a shell command, on a server of this name. */
export function skillsOf({ name, tools }: ToolServer): Tool[] {
  return name === "__skills__" ? tools : tools.filter(readsSkill);
}
