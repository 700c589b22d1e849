import { type Command, InvalidArgumentError, Option } from "commander";
import { collect } from "./flags.ts";
import type { SetupFlags } from "./setup/run.ts";

const HELP = `
Run it again after you update Chat Plus. Your folders, servers and settings stay.

Example:
  chat-plus setup --workspace ~/my-project`;

/** Chromium's ids, and Firefox's two forms. */
const EXTENSION_ID = /^([a-p]{32}|[\w.-]*@[\w.-]+|\{[\da-f-]{36}\})$/;

function collectId(text: string, earlier?: string[]): string[] {
  // A store's address and an extension's origin both end in the id.
  const id = /\/([a-p]{32})(?:[/?#]|$)/.exec(text)?.[1] ?? text.trim();
  if (!EXTENSION_ID.test(id))
    throw new InvalidArgumentError("Give the 32 letters that chrome://extensions shows as the ID.");
  return collect(id, earlier);
}

export function registerSetup(program: Command): void {
  program
    .command("setup")
    .description("set Chat Plus up once, so that your browser starts your local tools by itself")
    .option("--workspace <dir>", "a folder for chats to work on; may be repeated", collect)
    .option("--extension-id <id>", "also serve this extension, as from a store; may be repeated", collectId)
    .option("--dir <folder>", "where the extension goes (default: your user data folder)")
    .addOption(new Option("--remove", "undo the setup").conflicts(["workspace", "extensionId", "dir"]))
    .addHelpText("after", HELP)
    .action(async (flags: SetupFlags) => (await import("./setup/run.ts")).runSetup(flags));

  // A browser starts the first, and that starts the second.
  program.command("host", { hidden: true }).action(async () => (await import("../host/host.ts")).runHost());
  program
    .command("shared-gateway", { hidden: true })
    .action(async () => (await import("../host/shared-gateway.ts")).runSharedGateway());
}
