import { filePlaceholder, typeAndSize } from "../binary.ts";
import { LIMITS } from "../limits.ts";
import type { Attachment } from "../types.ts";
import { ask, PIECE_CHARACTERS } from "./host.ts";

const sent: string[] = [];
let characters = 0;

/** Hands a file that is being returned or logged to the host, and gives what stands for it in the text. */
export function showFile(file: Attachment): string {
  const { data } = file;
  if (sent.includes(data)) return filePlaceholder(sent.indexOf(data));
  if (sent.length >= LIMITS.mediaItems || characters + data.length > LIMITS.mediaCharacters) {
    return `[${typeAndSize(file)}, left out: a block may give ${LIMITS.mediaItems} files of 18 MB in all]`;
  }
  const index = sent.push(data) - 1;
  characters += data.length;
  for (let start = 0; start === 0 || start < data.length; start += PIECE_CHARACTERS) {
    void ask({ type: "filePiece", index, ...file, data: data.slice(start, start + PIECE_CHARACTERS) });
  }
  return filePlaceholder(index);
}
