import type { PlatformPath } from "node:path";
import { isInside } from "../../inside.ts";

const WINDOWS_DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i;

export function outside(root: string): Error {
  return new Error(`It lies outside the folder ${root}. Give a path inside it, such as "src/main.js".`);
}

/** Windows drops a final dot or space, and reads a colon as a stream: `.git.` and `.env::$DATA` are disguises. */
function checkWindowsName(name: string): void {
  if (/[<>:"|?*]|[. ]$/.test(name) || WINDOWS_DEVICE.test(name)) {
    throw new Error(`"${name}" is not a name that Windows allows. Choose another.`);
  }
}

/** The absolute form of a path as a model wrote it, with either kind of slash. The disk is not asked. */
export function absolutePath(root: string, written: string, paths: PlatformPath): string {
  if (/\p{Cc}/u.test(written)) {
    throw new Error(
      "The path holds a line break or another control character. Write it with forward slashes.",
    );
  }
  if (/^~[/\\]/.test(written)) throw outside(root);
  if (paths.sep === "/") {
    if (/^[a-z]:[/\\]/i.test(written)) throw outside(root);
    return paths.resolve(root, written.replaceAll("\\", "/"));
  }
  const path = paths.resolve(root, written);
  // To look at a network path is to sign in to its host.
  if (path.startsWith("\\\\") && !isInside(root, path, paths)) throw outside(root);
  for (const name of path.slice(paths.parse(path).root.length).split("\\")) checkWindowsName(name);
  return path;
}

/** Also as the file systems of macOS and Windows would take it. */
export function isGitName(name: string): boolean {
  return /^(\.git|git~\d+)$/i.test(name.replace(/\p{Default_Ignorable_Code_Point}/gu, ""));
}
