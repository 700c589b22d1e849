import { clip } from "../lib/clip.ts";
import { sendable } from "../lib/sendable.ts";
import { shareOut } from "../lib/share-out.ts";
import type { Manifest } from "../mcp/types.ts";
import { defuse } from "../protocol/write.ts";

const MAX_EACH = 13_000;
const MAX_TOTAL = 26_000;

/** Each server's own `instructions`, within `room`. What is cut stays within reach of `toolDocs`. */
export function writeServerNotes(manifest: Manifest, room: number): string {
  const notes = manifest.flatMap(({ alias, instructions, tools, hasResources }) => {
    if (!instructions || (tools.length === 0 && !hasResources)) return [];
    const heading = `\n\nNotes from the server "${alias}" (what I ask comes first):\n`;
    const more = `\n[Cut. await toolDocs.describe("${alias}") gives all of them.]`;
    return [{ text: heading + defuse(sendable(instructions.slice(0, 2 * MAX_EACH))), heading, more }];
  });
  const shares = shareOut(
    notes.map(({ text }) => Math.min(text.length, MAX_EACH)),
    Math.min(room, MAX_TOTAL),
  );
  const fitted = notes.map(({ text, heading, more }, index) => {
    const share = shares[index] ?? 0;
    if (text.length <= share) return text;
    return share > heading.length + more.length ? clip(text, share - more.length) + more : "";
  });
  return fitted.join("");
}
