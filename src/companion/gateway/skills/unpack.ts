import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, extname, join, resolve } from "node:path";
import { unzipSync } from "fflate";
import { checkUnpackedSize, listArchive, MAX_UNPACKED_MEGABYTES } from "../archive.ts";
import { isInside } from "../inside.ts";
import { decodeFile } from "../text-file.ts";
import { SKILL_FILE } from "./files.ts";

const MAX_ENTRIES = 20_000;

export function isArchive(name: string): boolean {
  return /\.(zip|skill)$/i.test(name);
}

/** Windows packs names with backslashes and in its own encoding, which arrive here as one character a byte. */
function entryName(packed: string): string {
  const isBytes = !/[^ -\xff]/.test(packed);
  const name = isBytes ? (decodeFile(Buffer.from(packed, "latin1"))?.text ?? packed) : packed;
  return name.replaceAll("\\", "/");
}

async function writeEntries(bytes: Buffer, folder: string): Promise<void> {
  for (const [packed, content] of Object.entries(unzipSync(bytes))) {
    const name = entryName(packed);
    const path = resolve(folder, name);
    if (!isInside(folder, path))
      throw new Error(`Its entry ${name} leads out of its folder. Do not trust it.`);
    if (name.endsWith("/")) continue;
    await mkdir(dirname(path), { recursive: true });
    // Most ZIPs have lost their modes, so a script is known by its first line.
    await writeFile(path, content, { mode: content[0] === 0x23 && content[1] === 0x21 ? 0o755 : 0o644 });
  }
}

/**
 * The folder with a ZIP's files, named as the ZIP is. It is kept until the ZIP changes. Undefined for a ZIP
 * that holds no skill, which is not unpacked.
 */
export async function unpackSkills(archive: string, stateFolder: string): Promise<string | undefined> {
  const { size, mtimeMs } = await stat(archive);
  const store = join(stateFolder, "skills", createHash("sha256").update(archive).digest("hex").slice(0, 12));
  const version = `${size}-${Math.round(mtimeMs)}`;
  const name = basename(archive, extname(archive)).replace(/^\.*$/, "skills");
  const folder = join(store, version, name);
  if (existsSync(folder)) return folder;

  if (size > MAX_UNPACKED_MEGABYTES * 2 ** 20)
    throw new Error(`It is larger than ${MAX_UNPACKED_MEGABYTES} MB. Unpack it.`);
  const bytes = await readFile(archive);
  const entries = listArchive(bytes);
  if (!entries.some((entry) => SKILL_FILE.test(basename(entryName(entry))))) return undefined;
  if (entries.length > MAX_ENTRIES) throw new Error(`It has more than ${MAX_ENTRIES} entries. Unpack it.`);

  checkUnpackedSize(bytes);
  await mkdir(store, { recursive: true, mode: 0o700 });
  const draft = await mkdtemp(join(store, ".draft-"));
  try {
    await writeEntries(bytes, join(draft, name));
    await rename(draft, join(store, version));
  } catch (error) {
    await rm(draft, { recursive: true, force: true });
    // Another scan may have been quicker.
    if (!existsSync(folder)) throw error;
  }
  for (const old of await readdir(store)) {
    if (old !== version && !old.startsWith(".")) await rm(join(store, old), { recursive: true, force: true });
  }
  return folder;
}
