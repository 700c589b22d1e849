import { isRecord } from "../lib/own.ts";
import type { Media } from "./types.ts";

/** The bytes in an image, audio or embedded resource part, or in the contents of a resource. */
export function mediaOf(part: unknown): Media | undefined {
  if (!isRecord(part)) return undefined;
  if (part.type === "resource") return blobOf(part.resource);
  const isMedia = (part.type === "image" || part.type === "audio") && typeof part.mimeType === "string";
  return isMedia && typeof part.data === "string"
    ? { mimeType: String(part.mimeType), data: part.data }
    : blobOf(part);
}

function blobOf(contents: unknown): Media | undefined {
  if (!isRecord(contents) || typeof contents.blob !== "string" || typeof contents.uri !== "string")
    return undefined;
  const mimeType = typeof contents.mimeType === "string" ? contents.mimeType : "application/octet-stream";
  return { mimeType, data: contents.blob };
}

/** What the model gets in place of base64, which it cannot read and which would fill the message. */
export function describeMedia({ mimeType, data }: Media): string {
  const padding = data.endsWith("==") ? 2 : Number(data.endsWith("="));
  return `[${mimeType}, ${Math.floor((data.length * 3) / 4) - padding} bytes, not shown as text]`;
}
