import { existsSync, readdirSync } from "node:fs";
import { cp, mkdir, mkdtemp, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";

/** Browsers pass over a hidden file. It tells a folder that we may replace from one of the user's. */
const MARKER = ".chat-plus";

export function isEarlierCopy(folder: string): boolean {
  return existsSync(join(folder, MARKER));
}

export function checkReplaceable(folder: string): void {
  if (!existsSync(folder) || isEarlierCopy(folder) || readdirSync(folder).length === 0) return;
  throw new Error(`${folder} holds files that this command did not put there.`);
}

/** Swaps in a complete copy, so that a failure leaves the earlier one working and no old file lingers. */
export async function replaceFolder(source: string, folder: string): Promise<void> {
  await mkdir(dirname(folder), { recursive: true });
  const staging = await mkdtemp(`${folder}-update-`);
  const [fresh, earlier] = [join(staging, "fresh"), join(staging, "earlier")];
  try {
    await cp(source, fresh, { recursive: true });
    await writeFile(join(fresh, MARKER), "`chat-plus extension` replaces this whole folder on an update.\n");
    if (existsSync(folder)) await rename(folder, earlier);
    await rename(fresh, folder);
  } finally {
    if (!existsSync(folder) && existsSync(earlier)) await rename(earlier, folder);
    await rm(staging, { recursive: true, force: true });
  }
}
