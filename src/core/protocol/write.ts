import { type BlockKind, PROTOCOL } from "./markers.ts";

// One tilde is added after the bracket of anything shaped like a marker, tildes included, so the
// change can be undone exactly.
const MARKER_LIKE = /\[(~*CHAT\\?_PLUS\\?_)/g;
const DEFUSED = /\[~(~*CHAT\\?_PLUS\\?_)/g;

/** Makes outside text safe to place between markers: a marker in it can no longer open or close a block. */
export function defuse(text: string): string {
  return text.replace(MARKER_LIKE, "[~$1");
}

export function restoreDefused(text: string): string {
  return text.replace(DEFUSED, "[$1");
}

/** `body` goes in as it is, so outside text in it must already be defused. */
export function wrapBlock(kind: BlockKind, body: string): string {
  return `${PROTOCOL[kind].begin}\n${body}\n${PROTOCOL[kind].end}`;
}

export function writeResult(text: string): string {
  return wrapBlock("toolResult", defuse(text));
}

export type InjectionMode = "system" | "raw";

/** The injection, a blank line, then the user's text. Applying it twice changes nothing. */
export function prependInjection(injection: string, original: string, mode: InjectionMode): string {
  const body = injection.trim();
  if (!body) return original;
  const prefix = mode === "raw" ? body : wrapBlock("injection", body);
  if (original === prefix || original.startsWith(`${prefix}\n`)) return original;
  return original ? `${prefix}\n\n${original}` : prefix;
}
