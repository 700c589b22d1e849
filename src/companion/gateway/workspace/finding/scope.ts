import picomatch from "picomatch";
import { FOLDER_LIMITS } from "../limits.ts";
import type { Folder, Place } from "../paths/folder.ts";

/** Where a list or a search looks. */
export interface Scope {
  folder: Folder;
  place: Place;
  glob?: string;
  /** Whether to take in what ignore files name. */
  ignored?: boolean;
  signal?: AbortSignal;
}

/** Applied to ripgrep's output, since its own `--glob` would override the ignore files. */
export function scopeFilter({ folder, place, glob }: Scope): (name: string) => boolean {
  if (!glob) return (name) => !folder.isHidden(name);
  const isNegated = glob.startsWith("!");
  const pattern = glob.replace(/^!?(\.\/)?/, "");
  const matches = picomatch(pattern.includes("/") ? pattern : `**/${pattern}`, { dot: true });
  const below = place.name ? place.name.length + 1 : 0;
  return (name) => (matches(name) || matches(name.slice(below))) !== isNegated && !folder.isHidden(name);
}

/** How many of these lines fit into one result. */
export function fittingCount(lines: string[], characters: number = FOLDER_LIMITS.outputCharacters): number {
  let room = characters;
  const first = lines.findIndex((line) => {
    room -= line.length + 1;
    return room < 0;
  });
  return first < 0 ? lines.length : first;
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** Notes go in brackets, on lines of their own, so that code can tell them from results. */
export function withNotes(lines: string[], notes: (string | false)[]): string {
  return [...lines, ...notes.flatMap((note) => (note ? `[${note}]` : []))].join("\n");
}
