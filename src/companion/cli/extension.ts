import { type Command, Option } from "commander";
import type { ExtensionFlags } from "./extension/run.ts";

export function registerExtension(program: Command): void {
  program
    .command("extension")
    .description("put the extension in a stable folder, and show how to load it in your browser")
    .addOption(
      new Option("--browser <name>", "only this browser's build (default: both)").choices([
        "chrome",
        "firefox",
      ]),
    )
    .option("--dir <folder>", "where chrome/ and firefox/ go (default: your user data folder)")
    .addHelpText("after", "\nRun it again after you update Chat Plus. Your settings stay in the browser.")
    .action(async (flags: ExtensionFlags) => (await import("./extension/run.ts")).runExtension(flags));
}
