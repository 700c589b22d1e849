import { type Command, InvalidArgumentError, Option } from "commander";
import type { LearnFlags } from "./adapter/learn.ts";
import type { NewFlags } from "./adapter/new.ts";
import type { ReplayFlags } from "./adapter/replay.ts";

const SCRIPT = "a bundled adapter's id, or a script file";

const REPLAY_HELP = `
Standard output gets the whole answer and nothing else. Without one, the reason goes to
standard error and the exit code is 1.

Examples:
  chat-plus adapter replay my-site.js --url https://chat.example/api/chat --response answer.sse
  chat-plus adapter replay my-site.js --har chat.har
  chat-plus adapter replay my-site.js --sample chat-plus-sample.json`;

function parseUrl(text: string): string {
  if (!/^(?:http|ws)s?:/i.test(text) || !URL.canParse(text))
    throw new InvalidArgumentError("Give the whole address, starting with https:// or wss://.");
  return new URL(text).href;
}

export function registerAdapter(program: Command): void {
  const adapter = program.command("adapter").description("learn, write, check and repair site adapters");
  adapter
    .command("check")
    .description("run a script's four hooks in the sandbox, and report what breaks the contract")
    .argument("<id|file>", SCRIPT)
    .action(async (name: string) => (await import("./adapter/check.ts")).runCheck(name));
  adapter
    .command("replay")
    .description("print the answer that a script reads from saved traffic")
    .argument("<id|file>", SCRIPT)
    .option(
      "--url <url>",
      "the address that the response came from; with --har, read only that one",
      parseUrl,
    )
    .addOption(
      new Option("--response <file>", "one response's body, or a socket's frames, one a line").conflicts([
        "har",
        "sample",
      ]),
    )
    .addOption(
      new Option("--har <file>", "a HAR export from the browser's developer tools").conflicts("sample"),
    )
    .addOption(
      new Option("--sample <file>", "a sample from the side panel; runs all four hooks").conflicts("url"),
    )
    .addHelpText("after", REPLAY_HELP)
    .action(async (name: string, flags: ReplayFlags) =>
      (await import("./adapter/replay.ts")).runReplay(name, flags),
    );
  adapter
    .command("learn")
    .description("print a script that is derived from a sample of one plain turn")
    .requiredOption("--sample <file>", "a sample from the side panel")
    .option("--repair <id|file>", "relearn only what this script gets wrong, and keep the rest")
    .action(async (flags: LearnFlags) => (await import("./adapter/learn.ts")).runLearn(flags));
  adapter
    .command("new")
    .description("write a script to start from, with the contract's types beside it")
    .argument("[file]", "where to write it; standard output if absent")
    .addOption(new Option("--host <host>", "the chat site's host name").conflicts("from"))
    .option("--from <id>", "start from a copy of a bundled adapter")
    .action(async (file: string | undefined, flags: NewFlags) =>
      (await import("./adapter/new.ts")).runNew(file, flags),
    );
}
