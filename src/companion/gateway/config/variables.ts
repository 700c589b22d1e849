import { homedir } from "node:os";
import { sep } from "node:path";
import { own } from "../../../core/lib/own.ts";
import type { FoundPlaceholder } from "../../../core/mcp/lists/placeholders.ts";

/** Both spellings of the home folder work on every system, since configs travel. */
function builtIn(name: string, workspaceFolder: string): string | undefined {
  const home = homedir();
  const values = {
    userhome: home,
    home,
    userprofile: home,
    workspacefolder: workspaceFolder,
    pwd: workspaceFolder,
    pathseparator: sep,
    "/": sep,
  };
  return own(values, name.toLowerCase());
}

/** A placeholder's value in the gateway's environment. Throws an Error that names the missing one. */
export function valueFromEnvironment(
  { id, kind, written, default: fallback }: FoundPlaceholder,
  workspaceFolder: string = process.cwd(),
): string {
  if (kind === "blank")
    throw new Error(`${written} stands for a value of yours. Write the value in its place.`);
  // A gateway cannot prompt, so it takes an input such as "api-key" from API_KEY.
  const variable = kind === "input" ? id.toUpperCase().replace(/\W/g, "_") : id;
  const value = own(process.env, variable) ?? builtIn(id, workspaceFolder);
  const found = value || (fallback ?? value);
  if (found !== undefined) return found;
  throw new Error(
    `${written} has no value. Set the environment variable ${variable}, or write the value in its place.`,
  );
}

/** With no shell in between, nothing else would do it. */
export function expandHome(text: string): string {
  return text.replace(/(?<=^|^--?[\w-]+=)~(?=$|[/\\])/, () => homedir());
}
