import { clip } from "../lib/clip.ts";
import type { Manifest } from "../mcp/types.ts";
import { findMarkers } from "../protocol/markers.ts";
import { defuse } from "../protocol/write.ts";
import { writeDirectory } from "./directory.ts";
import { fingerprint } from "./fingerprint.ts";
import { writeGuide, writeShortGuide } from "./guide.ts";
import { instructionsRoom, resultLimit, type SiteLimits } from "./limits.ts";
import { writeServerNotes } from "./server-notes.ts";

export interface Instructions {
  /** With no markers around it. Empty when there is nothing to say. */
  text: string;
  fingerprint: string;
  /** The site's limit left no room for all of the preset. */
  presetCut: boolean;
}

/** The guide names the result's limit, which depends on the guide's length. So it is measured with the longest. */
const LONGEST_LIMIT = "100,000";
/** The whole guide is only worth it with this much left for the tools. */
const MIN_DIRECTORY = 500;
/** Where tools and servers' notes do not both fit, the notes get this much. */
const NOTES_SHARE = 0.4;
const PRESET_CUT = "\n[The rest of these instructions does not fit in a message on this site.]";

/** A preset may teach the model about blocks, so it keeps all markers but those that would end the injection. */
function protectInjection(preset: string): string {
  return findMarkers(preset)
    .filter((marker) => marker.kind === "injection")
    .reduceRight(
      (text, { start, end }) => text.slice(0, start) + defuse(text.slice(start, end)) + text.slice(end),
      preset,
    );
}

function fitPreset(preset: string, room: number): string {
  if (preset.length <= room) return preset;
  return room > PRESET_CUT.length ? clip(preset, room - PRESET_CUT.length) + PRESET_CUT : "";
}

/** The directory, then the servers' notes. Each gets what the other leaves. */
function writeTools(manifest: Manifest, room: number): string {
  const notesAtLeast = writeServerNotes(manifest, Math.floor(room * NOTES_SHARE));
  const directory = writeDirectory(manifest, room - notesAtLeast.length);
  return directory + writeServerNotes(manifest, room - directory.length);
}

export function buildInstructions({
  preset,
  manifest,
  ...limits
}: SiteLimits & { preset: string; manifest: Manifest }): Instructions {
  const { usual, most } = instructionsRoom(limits);
  const own = protectInjection(preset.trim());
  if (manifest.every(({ tools }) => tools.length === 0)) {
    const text = fitPreset(own, most);
    return { text, fingerprint: fingerprint(own, manifest), presetCut: text !== own };
  }

  const wholeGuide = writeGuide(manifest, LONGEST_LIMIT);
  const room = Math.min(usual, most - own.length - 2);
  const isShort = wholeGuide.length + MIN_DIRECTORY > room;
  const guide = (limit: string): string => (isShort ? writeShortGuide(limit) : writeGuide(manifest, limit));
  const guideLength = guide(LONGEST_LIMIT).length;
  const tools = writeTools(manifest, room - guideLength);
  const lead = fitPreset(own, most - guideLength - tools.length - 2);
  const write = (limit: string): string => `${lead}\n\n${guide(limit)}${tools}`.trim();
  const limit = resultLimit({ ...limits, instructions: write(LONGEST_LIMIT) });
  return {
    text: write((limit - (limit % 100)).toLocaleString("en")),
    // Not the text itself: a server's notes change with its files, and move the limit and the cuts with them.
    fingerprint: fingerprint(`${own}\n${wholeGuide}\n${limits.resultCharacters ?? ""}`, manifest),
    presetCut: lead !== own,
  };
}
