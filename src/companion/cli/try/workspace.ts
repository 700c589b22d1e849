import { cp, mkdtemp, realpath, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { packagePath } from "../package-root.ts";

export interface Workspace {
  path: string;
  close(): Promise<void>;
}

/** The user's own folder, or else a copy of the sample that is removed on closing. */
export async function openWorkspace(folder: string | undefined): Promise<Workspace> {
  if (folder !== undefined) {
    const found = await stat(folder).catch(() => undefined);
    if (!found?.isDirectory())
      throw new Error(`--workspace needs a folder, and ${resolve(folder)} is not one.`);
    return { path: await realpath(folder), close: async () => {} };
  }
  const path = await realpath(await mkdtemp(join(tmpdir(), "chat-plus-workspace-")));
  await cp(packagePath("examples", "workspace"), path, { recursive: true });
  return { path, close: () => rm(path, { recursive: true, force: true }) };
}
