import { type Command, InvalidArgumentError } from "commander";
import type { TryOptions } from "./try/run.ts";

function parseModelUrl(value: string): URL {
  const url = URL.canParse(value) ? new URL(value) : undefined;
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  throw new InvalidArgumentError("Give an http or https address, such as http://127.0.0.1:11434/v1.");
}

export function registerTry(program: Command): void {
  program
    .command("try")
    .description("open a local chat page in a browser that has Chat Plus and a sample project set up")
    .option("--headless", "play one conversation and print it (the default with no display)")
    .option("--browser <name>", "chrome, firefox, or a browser's command or path (default: the first found)")
    .option("--workspace <folder>", "work in this folder itself (default: a scratch copy of a sample)")
    .option(
      "--model-url <url>",
      "an OpenAI-compatible API to use in place of the scripted demo",
      parseModelUrl,
    )
    .option("--model <name>", "the model to ask for there; a key is read from CHAT_PLUS_MODEL_KEY")
    .action(async (options: TryOptions) => (await import("./try/run.ts")).runTry(options));
}
