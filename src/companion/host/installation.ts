import { readFile } from "node:fs/promises";
import { join } from "node:path";
import writeFileAtomic from "write-file-atomic";
import * as z from "zod";
import { dataFolder } from "./places.ts";
import type { System } from "./system.ts";

/** They say where our folders are, and a browser may have other values than the terminal had. */
export const FOLDER_VARIABLES = ["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"] as const;

/** What `chat-plus setup` did. An older gateway that still runs reads it too, so fields are only ever added. */
const installationSchema = z.object({
  version: z.string(),
  /** The folder of the newest copy of the companion, beside this record. */
  copy: z.string(),
  node: z.string(),
  /** The PATH of the terminal, and those of FOLDER_VARIABLES that it had. */
  path: z.string(),
  folders: z.record(z.string(), z.string()),
  /** Holds chrome/ and firefox/. */
  extensionFolder: z.string(),
  /** False if `chat-plus extension` had put it there before, so that it is not ours to remove. */
  ownsExtension: z.boolean(),
  /** From --extension-id. */
  extensionIds: z.array(z.string()),
});
export type Installation = z.infer<typeof installationSchema>;

const RECORD = "installation.json";

export function companionFolder(system: System): string {
  return join(dataFolder(system), "companion");
}

export function mainScriptOf(copyFolder: string): string {
  return join(copyFolder, "dist", "cli", "main.js");
}

export async function readInstallation(folder: string): Promise<Installation | undefined> {
  const stored = await readFile(join(folder, RECORD), "utf8")
    .then(JSON.parse)
    .catch(() => undefined);
  return installationSchema.safeParse(stored).data;
}

export function writeInstallation(folder: string, installation: Installation): Promise<void> {
  return writeFileAtomic(join(folder, RECORD), `${JSON.stringify(installation, null, 2)}\n`);
}
