import { nameAtGateway } from "../pairing.ts";

/** Parts of a URL that say nothing about which server it is. */
const COMMON_LABEL = /^(mcp|sse|api|www|http|stream|v\d+)?$/i;
/** The same, of a package or a path. */
const COMMON_WORD = /^(mcp|server|servers|modelcontextprotocol|index|main|cli|dist|build|src|bin|\.*|~)$/i;
const LAUNCHER =
  /^(npx|bunx|pnpx|uvx|uv|pipx|npm|pnpm|yarn|bun|deno|node|tsx|py|python[\d.]*|docker|podman|java|dotnet|dnx|go|cmd|wsl|env)$/i;
const LAUNCHER_VERB = /^(run|exec|dlx|tool|x|\/c)$/i;
const TAKES_A_VALUE =
  /^(-[evpw]|--(env|env-file|volume|mount|name|network|from|with|python|package|directory|registry))$/;

export function programOf(command: string): string {
  return command.replace(/^.*[\\/]/, "").replace(/\.(exe|cmd|bat)$/i, "");
}

/** A program that starts another, as `npx` does. */
export function isLauncher(command: string): boolean {
  return LAUNCHER.test(programOf(command));
}

/** The name after a gateway's prefix, else the telling part of the host. Other paths may hold a secret. */
export function nameFromUrl(address: string): string {
  if (!URL.canParse(address)) return "server";
  const url = new URL(address);
  const { hostname, port } = url;
  const served = nameAtGateway(url);
  if (served) return served;
  if (/^([\d.]+|\[.*\]|localhost)$/.test(hostname)) return `local ${port}`.trim();
  return hostname.split(".").find((label) => !COMMON_LABEL.test(label)) ?? (hostname || "server");
}

/** The telling part of the package, image or script that is started. */
export function nameFromCommand(words: string[]): string {
  const [started = "", next = ""] = words.filter(
    (word, index) =>
      !isLauncher(word) &&
      !LAUNCHER_VERB.test(word) &&
      !word.startsWith("-") &&
      !TAKES_A_VALUE.test(words[index - 1] ?? ""),
  );
  if (/^mcp-remote(@|$)/.test(started)) return nameFromUrl(next);
  const names = started
    .replace(/(?<=\w\w)[@:=][^\\/]*$|\.([cm]?[jt]s|py|jar|dll|exe|sh)$/i, "")
    .split(/[\\/@]/)
    .map((part) =>
      part
        .split(/[-_]/)
        .filter((word) => !COMMON_WORD.test(word))
        .join("-"),
    );
  return names.findLast((name) => /\p{L}/u.test(name))?.trim() ?? "server";
}

export function freeName(name: string, taken: ReadonlySet<string>): string {
  let free = name;
  for (let count = 2; taken.has(free); count++) free = `${name} ${count}`;
  return free;
}
