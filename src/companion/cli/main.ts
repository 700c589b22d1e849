#!/usr/bin/env node
import { Command } from "commander";
import { description, version } from "../../../package.json";
import { registerAdapter } from "./adapter.ts";
import { registerDoctor } from "./doctor.ts";
import { registerExtension } from "./extension.ts";
import { registerGateway } from "./gateway.ts";
import { checkNodeVersion } from "./node-version.ts";
import { registerSetup } from "./setup.ts";
import { registerTry } from "./try.ts";

const program = new Command("chat-plus")
  .description(description)
  .version(version)
  .showHelpAfterError("Add --help to see the usage.");

// Each command is registered from its own file, and imports its code only when it runs.
registerSetup(program);
registerDoctor(program);
registerTry(program);
registerExtension(program);
registerGateway(program);
registerAdapter(program);

try {
  checkNodeVersion(process.versions.node);
  await program.parseAsync();
} catch (error) {
  // A command reports a failure by throwing an Error that gives the cause and the fix.
  const explained = error instanceof Error && !process.env.CHAT_PLUS_DEBUG;
  console.error(explained ? `error: ${error.message}` : error);
  process.exitCode = 1;
}
