import { decodeConfig, decodeText } from "../../core/lib/decode-text.ts";

/** Enough for `decodeText` to refuse an oversized file, without loading all of it. */
const MOST_BYTES_READ = 64 * 1024 * 1024;

async function bytesOf(file: File): Promise<Uint8Array> {
  return new Uint8Array(await file.slice(0, MOST_BYTES_READ).arrayBuffer());
}

export async function readTextFile(file: File, maxMegabytes?: number): Promise<string> {
  return decodeText(await bytesOf(file), maxMegabytes).replace(/\r\n?/g, "\n");
}

export async function readConfigFile(file: File): Promise<string> {
  return decodeConfig(await bytesOf(file));
}

export function saveTextFile(name: string, text: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  // Firefox reads the URL only after its save dialog has been answered.
  setTimeout(() => URL.revokeObjectURL(link.href), 600_000);
}

export function datedName(stem: string): string {
  return `chat-plus-${stem}-${new Date().toISOString().slice(0, 10)}.json`;
}
