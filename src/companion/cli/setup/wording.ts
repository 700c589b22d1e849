import { existsSync } from "node:fs";
import { packagePath } from "../package-root.ts";

/** A checkout has no `chat-plus` on its PATH. */
export function commandFor(name: "setup" | "doctor" | "gateway"): string {
  if (!existsSync(packagePath("scripts", "setup.mjs"))) return `chat-plus ${name}`;
  return name === "setup" ? "npm run setup" : `npm run cli -- ${name}`;
}

export function confinedAdvice(): string {
  return `If it cannot start the companion, run \`${commandFor("gateway")}\` and paste the pairing link into Tools.`;
}
