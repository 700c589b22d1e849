import { isRecord } from "../lib/own.ts";
import type { Attachment } from "./types.ts";

/** The bytes in an image, audio or embedded resource part, or in the contents of a resource. `name` may be empty. */
export function mediaOf(part: unknown): Attachment | undefined {
  if (!isRecord(part)) return undefined;
  if (part.type === "resource") return blobOf(part.resource);
  const isMedia =
    /^(?:image|audio|blob)$/.test(typeof part.type === "string" ? part.type : "") &&
    typeof part.mimeType === "string";
  return isMedia && typeof part.data === "string"
    ? {
        name: typeof part.name === "string" ? part.name : "",
        mimeType: String(part.mimeType),
        data: part.data,
      }
    : blobOf(part);
}

function blobOf(contents: unknown): Attachment | undefined {
  if (!isRecord(contents) || typeof contents.blob !== "string" || typeof contents.uri !== "string")
    return undefined;
  const mimeType = typeof contents.mimeType === "string" ? contents.mimeType : "application/octet-stream";
  return { name: contents.uri, mimeType, data: contents.blob };
}

export function typeAndSize({ mimeType, data }: Attachment): string {
  const padding = data.endsWith("==") ? 2 : Number(data.endsWith("="));
  return `${mimeType}, ${Math.floor((data.length * 3) / 4) - padding} bytes`;
}

/** What the model gets in place of base64, which it cannot read and which would fill the message. */
export function describeFile(file: Attachment): string {
  return `[file ${file.name}, ${typeAndSize(file)}]`;
}

/** Stands for a file in the guest's output, until the host has named it. */
export function filePlaceholder(index: number): string {
  return `\ue000file ${index}\ue000`;
}
