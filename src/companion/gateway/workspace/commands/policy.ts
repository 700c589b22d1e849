import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { FilesystemConfig } from "@anthropic-ai/sandbox-runtime";
import { packagePath } from "../../../cli/package-root.ts";
import { nameFrom, ripgrep } from "../finding/ripgrep.ts";
import type { Folder } from "../paths/folder.ts";
import { isSecretName, SECRET_FILES, SECRET_FOLDERS } from "../paths/secrets.ts";
import { credentialPaths } from "./credentials.ts";

/** The library reads a path that holds one of these as a pattern. */
export const GLOB_CHARACTER = /[*?[\]]/;

/** What the library would leave writable unasked. */
function openByDefault(home: string): string[] {
  return ["/tmp/claude", join(home, ".npm/_logs"), join(home, ".claude/debug")];
}

/** Installed packages bring test keys and certificates by the hundred. */
const SCAN = [
  ...["--files", "--hidden", "--no-ignore", "--iglob=.git", "--iglob=**/.git/HEAD"],
  ...[...SECRET_FILES, `**/${SECRET_FOLDERS}/**`].map((glob) => `--iglob=${glob}`),
  ...["--iglob=!node_modules/", "--iglob=!site-packages/", "--iglob=!**/.git/*/", "."],
];

/** Its repositories, at any depth, and its files with secrets. */
async function findGuarded(
  folder: Folder,
  signal: AbortSignal,
): Promise<{ git: string[]; secrets: string[] }> {
  const found = { git: [join(folder.root, ".git")], secrets: [] as string[] };
  const { complete } = await ripgrep({
    root: folder.root,
    args: SCAN,
    signal,
    onLine(line): boolean {
      const name = nameFrom(line);
      const git = /^(.*\/)?\.git(?=$|\/HEAD$)/i.exec(name)?.[0];
      if (git) found.git.push(folder.at(git).path);
      else if (isSecretName(name)) found.secrets.push(folder.at(name).path);
      return true;
    },
  });
  if (!complete) throw new Error("The folder is too large to look through for secrets. Serve a smaller one.");
  return found;
}

/** A pattern cannot be closed to writing, so the nearest plainly named folder above it is. */
function plainAncestor(path: string): string {
  return GLOB_CHARACTER.test(path) ? plainAncestor(dirname(path)) : path;
}

/** What a sandboxed command may touch, from what is on the disk now. */
export async function filesystemPolicy(
  folder: Folder,
  temporary: string,
  { secrets, signal }: { secrets: boolean; signal: AbortSignal },
): Promise<FilesystemConfig> {
  const { root, home, hidden, readOnly } = folder.bounds;
  const guarded = await findGuarded(folder, signal);
  // The sandbox's own helper runs from among our packages.
  const credentials = credentialPaths(
    folder.bounds,
    [temporary, packagePath(), ...readOnly],
    process.env.PATH ?? "",
  );
  const unreadable = [...credentials, ...(secrets ? [] : guarded.secrets)];
  const conveniences = openByDefault(home).filter((path) => !root.startsWith(path));
  const unwritable = [...guarded.git, ...hidden, ...readOnly, ...conveniences].filter((path) =>
    existsSync(path),
  );
  return {
    allowWrite: [root, temporary],
    denyWrite: [...new Set(unwritable.map(plainAncestor))].sort(),
    denyRead: [...new Set(unreadable.map((path) => path.replace(/[*[\]]/g, "?")))].sort(),
  };
}
