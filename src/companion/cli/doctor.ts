import type { Command } from "commander";

export function registerDoctor(program: Command): void {
  program
    .command("doctor")
    .description("check each link from your browser to your local tools, and name the fix")
    .action(async () => (await import("./doctor/run.ts")).runDoctor());
}
