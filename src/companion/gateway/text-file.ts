import iconv from "iconv-lite";
import { decodeAs, detectFormat, type TextFormat } from "./text-encoding.ts";

export interface TextFile extends TextFormat {
  /** Without the byte-order mark, and with its own line ends. */
  text: string;
}

function toBytes({ text, encoding, bom }: TextFile): Buffer {
  return iconv.encode(bom ? `\uFEFF${text}` : text, encoding, { addBOM: false });
}

/** Undefined for bytes that are not text. */
export function decodeFile(bytes: Buffer, format = detectFormat(bytes)): TextFile | undefined {
  return format && { ...format, text: decodeAs(bytes, format.encoding).slice(format.bom ? 1 : 0) };
}

/** False where some bytes are not valid in the encoding, so that writing the text back would change them. */
export function isLossless(file: TextFile, bytes: Buffer): boolean {
  return toBytes(file).equals(bytes);
}

/** Throws rather than write a question mark for a character that the encoding lacks. */
export function encodeFile(file: TextFile): Buffer {
  if (!file.text.isWellFormed())
    throw new Error("The text holds half of a surrogate pair. Write the whole character.");
  const bytes = toBytes(file);
  const back = decodeFile(bytes, file)?.text ?? "";
  if (back === file.text) return bytes;
  const index = file.text.split("").findIndex((unit, at) => unit !== back[at]);
  const character = String.fromCodePoint(file.text.codePointAt(index) ?? 0);
  throw new Error(
    `It is in ${file.encoding.toUpperCase()}, which has no "${character}". Leave that out, or write the whole file with encoding: "utf-8".`,
  );
}
