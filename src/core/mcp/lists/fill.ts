import { type Notice, notice } from "../../i18n/notice.ts";
import { own } from "../../lib/own.ts";
import { findProblem } from "./address.ts";
import { programOf } from "./names.ts";
import { type FoundPlaceholder, givenValue, replacePlaceholders } from "./placeholders.ts";
import type { LocalEntry, RemoteEntry } from "./types.ts";

/** Gives the value of a placeholder, or undefined to leave it as it is written. */
export type ValueFor = (found: FoundPlaceholder) => string | undefined;

/** The gateway knows these, so nobody is asked for them. */
const OF_THE_COMPUTER =
  /^(home|userhome|userprofile|(local)?appdata|workspacefolder|pwd|pathseparator|\/|path|user(name)?|te?mp(dir)?|programfiles|programdata|systemroot|xdg_\w+)$/i;
const SHELL = /^((ba|z|da|fi)?sh|pwsh|powershell)$/i;

export function mapTexts(
  texts: Record<string, string>,
  change: (text: string, key: string) => string,
): Record<string, string> {
  return Object.fromEntries(Object.entries(texts).map(([key, text]) => [key, change(text, key)]));
}

export function fillRemote(entry: RemoteEntry, valueFor: ValueFor): RemoteEntry {
  const fill = (text: string): string => replacePlaceholders(text, "address", valueFor);
  const { url, headers, oauthClient } = entry;
  return {
    ...entry,
    url: replacePlaceholders(url, "address", (found, before) => {
      const value = valueFor(found);
      return value && before.includes("?") ? encodeURIComponent(value.toWellFormed()) : value;
    }),
    headers: mapTexts(headers, fill),
    ...(oauthClient && { oauthClient: { id: fill(oauthClient.id), secret: fill(oauthClient.secret) } }),
  };
}

/** From which argument on the text is for a shell, here or on another system. */
function scriptStart({ command, args }: LocalEntry): number {
  if (/^(ssh|wsl)$/i.test(programOf(command))) return 0;
  const shell = [command, ...args].findIndex((word) => SHELL.test(programOf(word)));
  const option = args.findIndex((arg, index) => index >= shell && /^-(\w*c|command)$/i.test(arg));
  return shell < 0 || option < 0 ? args.length : option + 1;
}

export function fillProgram(entry: LocalEntry, valueFor: ValueFor): LocalEntry {
  const fill = (text: string): string => replacePlaceholders(text, "program", valueFor);
  const env = mapTexts(entry.env, fill);
  const scriptAt = scriptStart(entry);
  const args = entry.args.map((arg, index) =>
    replacePlaceholders(arg, "program", (found) => {
      // A shell's script has variables of its own.
      if (found.kind === "bare" && index >= scriptAt) return undefined;
      // The entry's own variable, as in `--header "Authorization:${AUTH}"`.
      const isOwn = found.kind === "bare" || found.kind === "braced";
      return (isOwn ? own(env, found.id) : undefined) ?? valueFor(found);
    }),
  );
  return { ...entry, command: fill(entry.command), args, env, ...(entry.cwd && { cwd: fill(entry.cwd) }) };
}

function collect(fill: (valueFor: ValueFor) => unknown): FoundPlaceholder[] {
  const all: FoundPlaceholder[] = [];
  fill((found) => void all.push(found));
  return all;
}

export function remotePlaceholders(entry: RemoteEntry): FoundPlaceholder[] {
  return collect((valueFor) => fillRemote(entry, valueFor));
}

export function programPlaceholders(entry: LocalEntry): FoundPlaceholder[] {
  return collect((valueFor) => fillProgram(entry, valueFor)).filter(
    ({ kind, id }) => kind === "blank" || kind === "input" || !OF_THE_COMPUTER.test(id),
  );
}

export function needsUser({ kind }: FoundPlaceholder): boolean {
  return kind === "blank" || kind === "input";
}

export function completeRemote(
  entry: RemoteEntry,
  values: Record<string, string>,
): { remote: RemoteEntry } | { problem: Notice } {
  const valueFor: ValueFor = (found) => givenValue(values, found.id) ?? found.default;
  const missing = remotePlaceholders(entry).find((found) => valueFor(found) === undefined);
  const remote = fillRemote(entry, valueFor);
  const problem = missing ? notice("serverListMissingValue", entry.name, missing.id) : findProblem(remote);
  return problem ? { problem } : { remote };
}

/** The entry with the user's `values` put in. A variable that has none is left for the gateway. */
export function fillLocal(
  entry: LocalEntry,
  values: Record<string, string>,
): { local: LocalEntry } | { problem: Notice } {
  const valueFor: ValueFor = (found) =>
    givenValue(values, found.id) ?? (needsUser(found) ? found.default : undefined);
  const missing = programPlaceholders(entry).find(
    (found) => needsUser(found) && valueFor(found) === undefined,
  );
  if (missing) return { problem: notice("serverListMissingValue", entry.name, missing.id) };
  // The entry's own variables stay out of its arguments, which are shown.
  const local = fillProgram({ ...entry, env: {} }, (found) =>
    !needsUser(found) && own(entry.env, found.id) ? undefined : valueFor(found),
  );
  return { local: { ...local, env: fillProgram(entry, valueFor).env } };
}
