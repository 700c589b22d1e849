import type { Manifest } from "../mcp/types.ts";
import { findMarkers } from "../protocol/markers.ts";
import { defuse } from "../protocol/write.ts";
import { writeDirectory } from "./directory.ts";
import { fingerprint } from "./fingerprint.ts";
import { writeGuide } from "./guide.ts";

export interface Instructions {
  /** With no markers around it. Empty when there is nothing to say. */
  text: string;
  fingerprint: string;
}

/** A preset may teach the model about blocks, so it keeps all markers but those that would end the injection. */
function protectInjection(preset: string): string {
  return findMarkers(preset)
    .filter((marker) => marker.kind === "injection")
    .reduceRight(
      (text, { start, end }) => text.slice(0, start) + defuse(text.slice(start, end)) + text.slice(end),
      preset,
    );
}

export function buildInstructions({
  preset,
  manifest,
}: {
  preset: string;
  manifest: Manifest;
}): Instructions {
  const directory = writeDirectory(manifest);
  const guide = directory.text && writeGuide(manifest, directory.namesOnly);
  const preamble = `${protectInjection(preset.trim())}\n\n${guide}`.trim();
  return {
    text: `${preamble}\n${defuse(directory.text)}`.trim(),
    fingerprint: fingerprint(preamble, manifest),
  };
}
