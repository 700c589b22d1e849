import nativePath, { type PlatformPath } from "node:path";

/** A folder counts as inside itself. Neither path is looked up, so resolve links first. */
export function isInside(folder: string, path: string, paths: PlatformPath = nativePath): boolean {
  const way = paths.relative(folder, path);
  return !paths.isAbsolute(way) && way.split(paths.sep)[0] !== "..";
}
