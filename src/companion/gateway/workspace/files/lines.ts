import type { FileHandle } from "node:fs/promises";
import { FOLDER_LIMITS, MEGABYTE } from "../limits.ts";

export interface LineRange {
  /** The first line is 1. */
  offset: number;
  limit: number;
}

/** One buffer is filled again and again, so that a file of any size costs no more. */
export async function* chunksOf(file: FileHandle): AsyncGenerator<Buffer> {
  const buffer = Buffer.allocUnsafe(MEGABYTE);
  for (let position = 0; ; ) {
    const { bytesRead } = await file.read(buffer, 0, buffer.length, position);
    if (bytesRead === 0) return;
    position += bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}

/** Where the line that starts at `from` ends, or -1. In UTF-16 a line end starts at an even place. */
function endOfLine(chunk: Buffer, from: number, lineEnd: Buffer): number {
  const sought = lineEnd.length === 1 ? 0x0a : lineEnd;
  let index = chunk.indexOf(sought, from);
  while (index > 0 && index % lineEnd.length !== 0) index = chunk.indexOf(sought, index + 1);
  return index < 0 ? -1 : index + lineEnd.length;
}

/** Never a part of what was asked for, which a model might write back as the whole. */
function tooMuch(offset: number, fitting: number): Error {
  const limit = `the limit of ${FOLDER_LIMITS.readMegabytes} MB for one read`;
  return new Error(
    fitting > 0
      ? `That is past ${limit}. Read it in parts with offset and limit: ${fitting} lines from line ${offset} fit.`
      : `Line ${offset} alone is past ${limit}. Use search, or a command.`,
  );
}

/** The bytes of these lines, each with its line end. */
export async function takeLines(
  chunks: AsyncIterable<Buffer> | Buffer[],
  lineEnd: Buffer,
  { offset, limit }: LineRange,
  signal: AbortSignal,
): Promise<Buffer> {
  const taken: Buffer[] = [];
  let room = FOLDER_LIMITS.readMegabytes * MEGABYTE;
  let line = 1;
  let isLineOpen = false;
  for await (const chunk of chunks) {
    signal.throwIfAborted();
    let start: number | undefined;
    let position = 0;
    while (position < chunk.length && line < offset + limit) {
      const end = endOfLine(chunk, position, lineEnd);
      isLineOpen = end < 0;
      const next = isLineOpen ? chunk.length : end;
      if (line >= offset) {
        start ??= position;
        room -= next - position;
        if (room < 0) throw tooMuch(offset, line - offset);
      }
      position = next;
      if (!isLineOpen) line++;
    }
    if (start !== undefined) taken.push(Buffer.from(chunk.subarray(start, position)));
    if (line >= offset + limit) break;
  }
  if (taken.length === 0 && offset > 1) {
    throw new Error(`It ends at line ${isLineOpen ? line : line - 1}, before the offset ${offset}.`);
  }
  return Buffer.concat(taken);
}
