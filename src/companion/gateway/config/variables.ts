import { homedir } from "node:os";
import { sep } from "node:path";
import { own } from "../../../core/lib/own.ts";

/** VS Code's `env:` and `input:` forms, and the shell's form with its optional default. */
const VARIABLE = /\$\{(?:(env|input):)?([\w.-]+?)(?::-([^{}]*))?\}/g;

function builtIn(name: string): string | undefined {
  return own({ userHome: homedir(), workspaceFolder: process.cwd(), pathSeparator: sep }, name);
}

/** Fills in variables from the gateway's environment, or throws an Error that names the missing one. */
export function expandVariables(text: string): string {
  return text.replace(VARIABLE, (written, kind: string | undefined, name: string, fallback?: string) => {
    // A gateway cannot prompt, so it takes an input such as "api-key" from API_KEY.
    const variable = kind === "input" ? name.toUpperCase().replace(/\W/g, "_") : name;
    const value = own(process.env, variable) ?? builtIn(name);
    if (value) return value;
    const rest = fallback ?? value;
    if (rest !== undefined) return rest;
    throw new Error(
      `${written} has no value. Set the environment variable ${variable}, or write the value in its place.`,
    );
  });
}

/** With no shell in between, nothing else would do it. */
export function expandHome(text: string): string {
  return text.replace(/^~(?=$|[/\\])/, () => homedir());
}
