import { existsSync, readdirSync, realpathSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import { isInside } from "../../inside.ts";
import type { Bounds } from "../paths/folder.ts";

/** The hidden places in a home folder that builds and tests need. */
const TOOLCHAINS = `
  .asdf .bun .cabal .cache .cargo .conda .deno .dotnet .fnm .gem .ghcup .gradle .ivy2 .m2 .npm .nuget .nvm
  .opam .pnpm-store .pub-cache .pyenv .rbenv .rustup .rvm .sdkman .stack .venv .virtualenvs .volta .yarn
  .editorconfig .gitconfig .gitignore .gitignore_global .node-version .nvmrc .python-version .tool-versions
  .config/git .config/go .config/mise .local/bin .local/lib .local/pipx .local/share/fnm .local/share/gem
  .local/share/mise .local/share/pipx .local/share/pnpm .local/share/uv .local/share/virtualenvs
  Library/Android Library/Caches Library/Developer Library/Fonts Library/Java Library/Python Library/pnpm`;

/** The sign-ins that are kept among those. */
const TOOLCHAIN_SECRETS = `
  .cargo/credentials .cargo/credentials.toml .gem/credentials .local/share/gem/credentials .config/git/credentials
  .gradle/gradle.properties .m2/settings.xml .m2/settings-security.xml .ivy2/.credentials .nuget/NuGet
  .cache/huggingface/token .cache/huggingface/stored_tokens .local/share/uv/credentials .pub-cache/credentials.json`;

/** Snap keeps browsers' profiles in a folder that is not hidden. */
const SETTINGS = /^(\..*|Library|snap)$/;

const SYSTEM_SECRETS = ["/etc/shadow", "/etc/gshadow", "/etc/ssl/private", "/run/secrets"];

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

/** A program in `x/bin` needs the rest of `x`, unless that is a place for everything. */
function installations(home: string, searchPath: string): string[] {
  const shared = [home, join(home, ".local")];
  return [...searchPath.split(delimiter), dirname(process.execPath)]
    .filter((folder) => isInside(home, folder) && folder !== home)
    .map((folder) => {
      const parent = dirname(folder);
      const isToolchain =
        basename(folder) === "bin" && !shared.includes(parent) && existsSync(join(parent, "lib"));
      return isToolchain ? parent : folder;
    });
}

/**
 * What a sandboxed command may not read outside the folder. Programs keep sign-ins under too many names to list,
 * so all of the home folder's settings are closed, but for toolchains and for `needed`.
 */
export function credentialPaths(
  { root, home, hidden }: Bounds,
  needed: string[],
  searchPath: string,
): string[] {
  const inHome = (names: string): string[] =>
    names
      .trim()
      .split(/\s+/)
      .map((name) => join(home, name));
  const holdsHome = isInside(root, home);
  const open = [
    ...inHome(TOOLCHAINS),
    ...installations(home, searchPath),
    ...needed,
    ...(holdsHome ? [] : [root]),
  ];
  const close = (path: string): string[] => {
    if (open.includes(path) || !existsSync(path)) return [];
    if (open.some((kept) => isInside(path, kept))) return entriesOf(path).flatMap(close);
    // People keep their dotfiles in a project, and link to them.
    return !holdsHome && isInside(root, realpathSync(path)) ? [] : [path];
  };
  const settings = entriesOf(home).filter((path) => SETTINGS.test(basename(path)));
  const named = [...inHome(TOOLCHAIN_SECRETS), ...SYSTEM_SECRETS, ...hidden];
  return [...settings.flatMap(close), ...named.filter((path) => existsSync(path))];
}
