import { type Command, InvalidArgumentError } from "commander";
import { collect } from "./flags.ts";
import type { GatewayFlags } from "./gateway-run.ts";

const HELP = `
With none of --workspace, --config and --skills, the sample skills are served.
The token is generated once and kept, unless CHAT_PLUS_TOKEN gives one.

Examples:
  chat-plus gateway --workspace ~/project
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

export function registerGateway(program: Command): void {
  program
    .command("gateway")
    .description("serve folders, local MCP servers and Skills to the extension and other clients")
    .option(
      "--workspace <dir>",
      "a folder to read, search, edit and run commands in; may be repeated",
      collect,
    )
    .option("--config <file>", 'a JSON file with stdio servers under "mcpServers"', onlyOnce)
    .option("--skills <dir>", "a skill, or a folder or ZIP of skills; may be repeated", collect)
    .option("--port <n>", "the port on 127.0.0.1; 0 takes any free one", parsePort, 8765)
    .addHelpText("after", HELP)
    .action(async (flags: GatewayFlags) => (await import("./gateway-run.ts")).runGateway(flags));
}
