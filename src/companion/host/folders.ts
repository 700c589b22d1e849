// A browser never tells an extension where a chosen folder is, so the panel picks one through the companion.
import { existsSync } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { NoticeError, notice } from "../../core/i18n/notice.ts";
import type { FolderListing } from "../../core/local/protocol.ts";
import { replacePlaceholders } from "../../core/mcp/lists/placeholders.ts";
import { expandHome, valueFromEnvironment } from "../gateway/config/variables.ts";
import type { System } from "./system.ts";

const MOST_ENTRIES = 500;
const SKILL_FOLDERS = [
  ".agents/skills",
  ".claude/skills",
  ".codex/skills",
  ".cursor/skills",
  ".gemini/skills",
];

/** A path as people paste it: in quotes, as a file URL, or with the escapes of a terminal. */
export function readPath(typed: string, { home }: System): string {
  const text = typed.trim().replace(/^["'“‘](.*)["'”’]$/s, "$1");
  const readings = [
    (): string => expandHome(text.startsWith("file://") ? fileURLToPath(text) : text),
    (): string => expandHome(text.replace(/\\([ ()&'])/g, "$1")),
    (): string => replacePlaceholders(text, "program", (found) => valueFromEnvironment(found)),
  ].flatMap((read) => {
    try {
      return resolve(home, read());
    } catch {
      return [];
    }
  });
  return readings.find((path) => existsSync(path)) ?? readings[0] ?? text;
}

export function noSuchFolder(path: string): NoticeError {
  return new NoticeError(notice("panelLocalBadFolder", path));
}

async function entriesOf(path: string): Promise<FolderListing["entries"]> {
  const found = await readdir(path, { withFileTypes: true });
  const entries = await Promise.all(
    found.map(async (entry) => {
      const full = join(path, entry.name);
      const kind = entry.isSymbolicLink() ? await stat(full).catch(() => undefined) : entry;
      const isZip = Boolean(kind?.isFile()) && /\.zip$/i.test(entry.name);
      return !entry.name.startsWith(".") && (isZip || kind?.isDirectory())
        ? [{ name: entry.name, path: full, isZip }]
        : [];
    }),
  );
  return entries.flat().sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
}

function otherDrives(path: string): FolderListing["entries"] {
  return [..."CDEFGHIJKLMNOPQRSTUVWXYZ"]
    .map((letter) => `${letter}:\\`)
    .filter((drive) => drive !== path.toUpperCase() && existsSync(drive))
    .map((drive) => ({ name: drive, path: drive, isZip: false }));
}

/** The folders and ZIP files in a folder. An empty path is the home folder. */
export async function listFolder(typed: string, system: System): Promise<FolderListing> {
  const path = readPath(typed, system);
  const inside = await entriesOf(path).catch(() => {
    throw noSuchFolder(path);
  });
  const parent = dirname(path) === path ? null : dirname(path);
  const entries = [...(system.platform === "win32" && !parent ? otherDrives(path) : []), ...inside];
  return {
    path,
    parent,
    entries: entries.slice(0, MOST_ENTRIES),
    omitted: Math.max(0, entries.length - MOST_ENTRIES),
  };
}

/** Where other apps keep their Skills. */
export function findSkillFolders({ home }: System): string[] {
  return SKILL_FOLDERS.map((folder) => join(home, folder)).filter((path) => existsSync(path));
}
