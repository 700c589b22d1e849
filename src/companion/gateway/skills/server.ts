import { type CallToolResult, Server } from "@modelcontextprotocol/server";
import { GATEWAY_INFO } from "../backend/connect.ts";
import { type BuiltInTransport, serveBuiltIn } from "../built-in.ts";
import { failedResult, unknownTool } from "../define-tool.ts";
import { loadSkill, type Skill, type SkillLibrary } from "./library.ts";
import { callableName, runnerName, type SkillTool, toolsOf } from "./tools.ts";

const INSTRUCTIONS =
  "Each skill is a tool. When a task fits a skill's description, call it with no arguments and follow what it says.";

/** A skill tells the model its tools' callable names, so those must work in any client. */
function answersTo(tool: string, called: string): boolean {
  return tool === called || callableName(tool) === called;
}

/** Starts the Skills server in this process. `variables` are added to the environment of the scripts. */
export function openSkillsServer(
  library: SkillLibrary,
  variables: Record<string, string> = {},
): BuiltInTransport {
  let known: Skill[] = [];
  const toolsIn = (skills: Skill[]): SkillTool[] => skills.flatMap((skill) => toolsOf(skill, variables));

  async function scan(): Promise<SkillTool[]> {
    known = await library.scan();
    return toolsIn(known);
  }

  /** Reads only the skill that is called, since a collection may hold hundreds. */
  async function find(called: string): Promise<SkillTool> {
    const isCalled = ({ definition }: SkillTool): boolean => answersTo(definition.name, called);
    const skill = known.find(({ name }) => answersTo(name, called) || answersTo(runnerName(name), called));
    const fresh = skill && (await loadSkill(skill.file).catch(() => undefined));
    const tools = fresh ? toolsIn([{ ...fresh, name: skill.name }]) : await scan();
    const tool = tools.find(isCalled);
    if (!tool) throw unknownTool(called, toolsIn(known));
    return tool;
  }

  const server = new Server(
    { ...GATEWAY_INFO, name: "chat-plus-skills" },
    { capabilities: { tools: {} }, instructions: INSTRUCTIONS },
  );
  server.setRequestHandler("tools/list", async () => ({
    tools: (await scan()).map(({ definition }) => definition),
  }));
  server.setRequestHandler(
    "tools/call",
    async ({ params }, { mcpReq }): Promise<CallToolResult> =>
      (await find(params.name)).call(params.arguments, mcpReq.signal).catch(failedResult),
  );
  return serveBuiltIn({ open: async () => server });
}
