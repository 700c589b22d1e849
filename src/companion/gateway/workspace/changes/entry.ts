import { createHash, randomBytes } from "node:crypto";
import * as fs from "node:fs/promises";
import { dirname, join } from "node:path";
import { systemCodeOf } from "../../log.ts";
import { checkSize, FOLDER_LIMITS } from "../limits.ts";

/** What a path holds; null for nothing. A file or folder with no mode gets the default. */
export type Entry =
  | { kind: "file"; bytes: Buffer; mode?: number }
  | { kind: "link"; target: string }
  | { kind: "folder"; mode?: number }
  | null;

export const NO_COPY = "No copy could be kept for undo, so use a command.";

export function sha256(data: string | Buffer): string {
  return createHash("sha256").update(data).digest("base64url");
}

/** Equal for entries with the same content. */
export function fingerprint(entry: Entry): string {
  if (entry?.kind === "file") return sha256(entry.bytes);
  return entry?.kind === "link" ? `link ${entry.target}` : (entry?.kind ?? "nothing");
}

export function statsIfAny(path: string): Promise<Awaited<ReturnType<typeof fs.stat>> | undefined> {
  return fs.lstat(path).catch((error: unknown) => {
    if (systemCodeOf(error) !== "ENOENT" && systemCodeOf(error) !== "ENOTDIR") throw error;
    return undefined;
  });
}

export async function readEntry(
  path: string,
  megabytes: number = FOLDER_LIMITS.changeMegabytes,
): Promise<Entry> {
  const stats = await statsIfAny(path);
  if (!stats) return null;
  const mode = Number(stats.mode) & 0o7777;
  if (stats.isDirectory()) return { kind: "folder", mode };
  if (stats.isSymbolicLink()) return { kind: "link", target: await fs.readlink(path) };
  if (!stats.isFile()) throw new Error("It is not an ordinary file.");
  checkSize(Number(stats.size), megabytes, NO_COPY);
  return { kind: "file", bytes: await fs.readFile(path), mode };
}

/** A reader sees the old bytes or the new, also after a crash. A file that is there keeps its mode and owner. */
export async function writeWhole(path: string, bytes: Buffer | string, mode?: number): Promise<void> {
  const existing = await fs.lstat(path).catch(() => undefined);
  const kept = existing?.isFile() ? existing : undefined;
  const wanted = kept ? kept.mode & 0o7777 : mode;
  const draft = join(dirname(path), `.chat-plus-${randomBytes(6).toString("hex")}.tmp`);
  try {
    await fs.writeFile(draft, bytes, { flag: "wx", mode: wanted, flush: true });
    // Only root may give a file away, and some disks have neither owners nor modes.
    if (kept) await fs.chown(draft, kept.uid, kept.gid).catch(() => {});
    if (wanted !== undefined) await fs.chmod(draft, wanted).catch(() => {});
    await fs.rename(draft, path);
  } catch (error) {
    await fs.rm(draft, { force: true });
    throw error;
  }
}

export async function putEntry(path: string, entry: Entry, present: Entry): Promise<void> {
  if (present?.kind === "folder") await fs.rmdir(path);
  else if (present && !(present.kind === "file" && entry?.kind === "file")) await fs.unlink(path);
  if (!entry) return;
  await fs.mkdir(dirname(path), { recursive: true });
  if (entry.kind === "file") return writeWhole(path, entry.bytes, entry.mode);
  if (entry.kind === "link") return fs.symlink(entry.target, path);
  await fs.mkdir(path);
  // Its owner must be able to fill it again.
  if (entry.mode !== undefined) await fs.chmod(path, entry.mode | 0o700);
}
