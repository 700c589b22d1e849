import { type FileHandle, open, stat } from "node:fs/promises";
import type { CallToolResult } from "@modelcontextprotocol/server";
import { textResult } from "../../define-tool.ts";
import { imageTypeOf } from "../../images.ts";
import { detectFormat, PLAIN_UTF8, type TextFormat } from "../../text-encoding.ts";
import { decodeFile, encodeFile, isLossless } from "../../text-file.ts";
import { checkSize, FOLDER_LIMITS, MEGABYTE } from "../limits.ts";
import { documentKindOf, documentText } from "./documents.ts";
import { chunksOf, type LineRange, takeLines } from "./lines.ts";

const HEAD_BYTES = 64 * 1024;
const NOT_TEXT =
  "It is not text, an image (PNG, JPEG, GIF, WebP), or a PDF, docx or xlsx file. Convert it first.";

function lineEndIn({ encoding }: TextFormat): Buffer {
  return encodeFile({ text: "\n", encoding, bom: false });
}

async function readText(
  file: FileHandle,
  head: Buffer,
  range: LineRange,
  signal: AbortSignal,
): Promise<CallToolResult> {
  // A file that can be edited is judged whole, as an edit will judge it.
  const isSmall = (await file.stat()).size <= FOLDER_LIMITS.fileMegabytes * MEGABYTE;
  const sample = isSmall ? await file.readFile() : head;
  const whole = detectFormat(sample);
  if (!whole) throw new Error(NOT_TEXT);
  const bytes = await takeLines(isSmall ? [sample] : chunksOf(file), lineEndIn(whole), range, signal);
  // The start of a large file may be plain ASCII, which says nothing of the rest.
  const isSettled = isSmall || whole.bom || whole.encoding.startsWith("utf-16");
  const decoded = decodeFile(
    bytes,
    isSettled ? { ...whole, bom: whole.bom && range.offset === 1 } : undefined,
  );
  if (!decoded) throw new Error(NOT_TEXT);
  if (isLossless(decoded, bytes)) return textResult(decoded.text);
  const encoding = decoded.encoding.toUpperCase();
  return textResult(
    decoded.text,
    `[Some bytes are not valid ${encoding}, and show as \uFFFD. Do not write this text back.]`,
  );
}

export async function readFileContent(
  path: string,
  range: LineRange,
  signal: AbortSignal,
): Promise<CallToolResult> {
  // Before it is opened, since opening a pipe waits for a writer.
  const stats = await stat(path);
  if (stats.isDirectory()) throw new Error("It is a folder. Use list.");
  if (!stats.isFile()) throw new Error("It is not an ordinary file.");
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0);
    const head = buffer.subarray(0, bytesRead);
    const mimeType = imageTypeOf(head);
    if (mimeType) {
      checkSize(stats.size, FOLDER_LIMITS.fileMegabytes, "Scale it down first.");
      return { content: [{ type: "image", mimeType, data: await file.readFile("base64") }] };
    }
    const kind = documentKindOf(path, head);
    if (!kind) return await readText(file, head, range, signal);
    checkSize(stats.size, FOLDER_LIMITS.documentMegabytes, "Split it.");
    const text = Buffer.from(await documentText(kind, await file.readFile(), signal));
    return textResult((await takeLines([text], lineEndIn(PLAIN_UTF8), range, signal)).toString());
  } finally {
    await file.close();
  }
}
