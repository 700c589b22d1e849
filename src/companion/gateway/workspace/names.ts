import { basename } from "node:path";

const FIRST = "workspace";

/** `workspace` for the first folder, and `workspace-<its name>` for further ones. */
export function folderServerName(root: string, taken: Iterable<string>): string {
  const used = new Set(taken);
  if (!used.has(FIRST)) return FIRST;
  const words =
    basename(root)
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? [];
  const base = [FIRST, ...words].join("-");
  let name = base;
  for (let count = 2; used.has(name); count++) name = `${base}-${count}`;
  return name;
}
