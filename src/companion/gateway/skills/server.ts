import {
  type CallToolResult,
  InMemoryTransport,
  ProtocolError,
  ProtocolErrorCode,
  Server,
  type Transport,
} from "@modelcontextprotocol/server";
import { GATEWAY_INFO } from "../backend/connect.ts";
import { messageOf } from "../log.ts";
import type { SkillLibrary } from "./library.ts";
import { toolsOf } from "./tools.ts";

const INSTRUCTIONS =
  "Each skill is a tool. When a task fits a skill's description, call it with no arguments and follow what it says.";

/** Starts the Skills server in this process, and gives the client's end of the line to it. */
export function openSkillsServer(library: SkillLibrary, _variables: Record<string, string> = {}): Transport {
  const server = new Server(
    { ...GATEWAY_INFO, name: "chat-plus-skills" },
    { capabilities: { tools: {} }, instructions: INSTRUCTIONS },
  );

  server.setRequestHandler("tools/list", async () => ({
    tools: (await library.scan()).flatMap(toolsOf).map(({ definition }) => definition),
  }));

  server.setRequestHandler("tools/call", async ({ params }, { mcpReq }): Promise<CallToolResult> => {
    const tools = (await library.scan()).flatMap(toolsOf);
    const tool = tools.find(({ definition }) => definition.name === params.name);
    if (!tool) {
      const names = tools.map(({ definition }) => definition.name).join(", ");
      throw new ProtocolError(
        ProtocolErrorCode.InvalidParams,
        `There is no tool "${params.name}". Use one of: ${names}.`,
      );
    }
    try {
      return await tool.call(params.arguments, mcpReq.signal);
    } catch (error) {
      return { content: [{ type: "text", text: messageOf(error) }], isError: true };
    }
  });

  const [clientEnd, serverEnd] = InMemoryTransport.createLinkedPair();
  server.connect(serverEnd); // Messages that arrive before it has finished are queued.
  return clientEnd;
}
