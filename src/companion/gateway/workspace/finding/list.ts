import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { ignoreArguments, nameFrom, ripgrep } from "./ripgrep.ts";
import { counted, fittingCount, type Scope, scopeFilter, withNotes } from "./scope.ts";

export interface Listing extends Scope {
  limit: number;
  depth?: number;
  characters?: number;
  seconds?: number;
}

const MAX_SCANNED = 200_000;

/** Files down to `depth` levels below `base`, and each folder there with the number of its files. */
function outline(names: string[], base: string, depth: number): string[] {
  const levels = depth + (base ? base.split("/").length : 0);
  const counts = new Map<string, number>();
  for (const name of names) {
    const parts = name.split("/", levels + 1);
    const entry = parts.length > levels ? `${parts.slice(0, levels).join("/")}/` : name;
    counts.set(entry, (counts.get(entry) ?? 0) + 1);
  }
  return [...counts].map(([entry, count]) =>
    entry.endsWith("/") ? `${entry} (${counted(count, "file")})` : entry,
  );
}

/** Ripgrep names only files. This finds the links and the empty folders at the top, and counts what is ignored. */
async function unlisted(
  { folder, place }: Scope,
  names: string[],
): Promise<{ lines: string[]; ignored: number }> {
  const prefix = place.name && `${place.name}/`;
  const listed = new Set(names.map((name) => name.slice(prefix.length).split("/", 1)[0]));
  const found = { lines: [] as string[], ignored: 0 };
  for (const entry of await readdir(place.path, { withFileTypes: true })) {
    const name = prefix + entry.name;
    if (listed.has(entry.name) || entry.name === ".git" || folder.isHidden(name)) continue;
    const inside = entry.isDirectory() ? await readdir(join(place.path, entry.name)).catch(() => null) : null;
    if (entry.isSymbolicLink()) found.lines.push(`${name} (link)`);
    else if (inside?.length === 0) found.lines.push(`${name}/ (empty)`);
    else found.ignored++;
  }
  return found;
}

/** Every file if they fit, and otherwise as many levels as do. */
export async function listFolder(listing: Listing): Promise<string> {
  const {
    folder,
    place,
    glob,
    limit,
    depth = Number.POSITIVE_INFINITY,
    characters,
    seconds,
    signal,
  } = listing;
  const isWanted = scopeFilter(listing);
  const names: string[] = [];
  const { complete, complaints } = await ripgrep({
    root: folder.root,
    args: ["--files", ...ignoreArguments(folder.root, listing.ignored ?? false), "--", place.name || "."],
    signal,
    seconds,
    onLine(line): boolean {
      const name = nameFrom(line);
      if (isWanted(name)) names.push(name);
      return names.length < MAX_SCANNED;
    },
  });
  names.sort();

  const fitting = (lines: string[]): number => fittingCount(lines.slice(0, limit), characters);
  const wanted = Number.isFinite(depth) ? outline(names, place.name, depth) : names;
  let lines = wanted;
  if (!glob && fitting(wanted) < wanted.length) {
    lines = outline(names, place.name, 1);
    for (let level = 2; level <= depth; level++) {
      const deeper = outline(names, place.name, level);
      if (fitting(deeper) < deeper.length) break;
      lines = deeper;
    }
  }
  const others = glob || !complete ? { lines: [], ignored: 0 } : await unlisted(listing, names);
  const all = [...lines, ...others.lines].sort();
  const shown = all.slice(0, fitting(all));
  return withNotes(shown, [
    all.length === 0 && (glob ? "No file matches." : "No files."),
    shown.length < all.length &&
      `${all.length - shown.length} more left out. Give a path or a glob, or a higher limit.`,
    lines.length < wanted.length && `${names.length} files in all. List a folder to see those left out.`,
    others.ignored > 0 &&
      `Left out here, as ignored or without files: ${counted(others.ignored, "entry", "entries")}. Pass ignored: true to see more.`,
    !complete && "The folder is too large to go through, so files are missing. Give a path.",
    complaints !== "" && `Not listed: ${complaints.split("\n", 1)[0]}`,
  ]);
}
