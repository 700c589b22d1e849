// A call that no longer waits is kept for the card and the log, in a size that 500 of them can have.
import { clip } from "../lib/clip.ts";
import { exactJson } from "../mcp/exact-json.ts";
import type { JsonObject } from "../mcp/types.ts";
import type { Excerpt, FilePreview, Preview } from "../workspace/protocol.ts";

export type ShownPreview = Exclude<Preview, { kind: "refused" }>;

const ARGUMENT_CHARACTERS = 4000;
const SHORTEST_TEXT = 120;
const PREVIEW_CHARACTERS = 8000;
const MOST_FILES = 30;

/** Still JSON, with an ellipsis wherever something is left out. */
export function abridgedArguments(args: JsonObject): string {
  let room = ARGUMENT_CHARACTERS;
  function abridged(value: unknown, depth: number): unknown {
    if (typeof value === "string") {
      const text = clip(value, Math.max(SHORTEST_TEXT, Math.floor(room / 2)));
      room -= text.length;
      return text;
    }
    if (typeof value !== "object" || value === null) return value;
    const kept: [string, unknown][] = [];
    const entries = Object.entries(value);
    for (const [key, inner] of entries) {
      // The first few keys at the top stay, whatever came before them.
      if (room <= 0 && (depth > 0 || kept.length >= 20)) break;
      room -= Math.min(key.length, SHORTEST_TEXT) + 2 * depth + 10;
      kept.push([clip(key, SHORTEST_TEXT), abridged(inner, depth + 1)]);
    }
    if (kept.length < entries.length) kept.push(["…", `… +${entries.length - kept.length}`]);
    return Array.isArray(value) ? kept.map(([, inner]) => inner) : Object.fromEntries(kept);
  }
  const whole = exactJson(args, 2);
  return whole.length <= ARGUMENT_CHARACTERS ? whole : exactJson(abridged(args, 0), 2);
}

export function abridgedPreview(preview: ShownPreview): ShownPreview {
  if (preview.kind === "command") return { ...preview, command: clip(preview.command, ARGUMENT_CHARACTERS) };
  let room = PREVIEW_CHARACTERS;
  const fits = ({ before, after }: Excerpt): boolean => {
    const size = before.length + after.length;
    if (size > room) return false;
    room -= size;
    return true;
  };
  const files = preview.files.slice(0, MOST_FILES).map((file): FilePreview => {
    const excerpts = file.excerpts.filter(fits);
    return excerpts.length === file.excerpts.length ? file : { ...file, excerpts, omitted: "size" };
  });
  return { ...preview, files, moreFiles: preview.moreFiles + preview.files.length - files.length };
}
