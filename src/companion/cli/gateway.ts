import { type Command, InvalidArgumentError } from "commander";
import type { GatewayFlags } from "./gateway-run.ts";

const HELP = `
With neither --config nor --skills, the sample skills are served.
The token is generated once and kept, unless CHAT_PLUS_TOKEN gives one.

Example:
  chat-plus gateway --config claude_desktop_config.json --skills ~/skills`;

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError("Give a number from 0 to 65535.");
  return Number(text);
}

function onlyOnce(file: string, earlier?: string): string {
  if (earlier) throw new InvalidArgumentError("Give one config file, with all servers in it.");
  return file;
}

function collect(folder: string, earlier: string[] = []): string[] {
  return [...earlier, folder];
}

export function registerGateway(program: Command): void {
  program
    .command("gateway")
    .description("serve local MCP servers and Skills to the extension and other clients")
    .option("--config <file>", 'a JSON file with stdio servers under "mcpServers"', onlyOnce)
    .option("--skills <dir>", "a skill, or a folder of skills; may be repeated", collect)
    .option("--port <n>", "the port on 127.0.0.1; 0 takes any free one", parsePort, 8765)
    .addHelpText("after", HELP)
    .action(async (flags: GatewayFlags) => (await import("./gateway-run.ts")).runGateway(flags));
}
