// Native messaging's format, which the control line shares: a 32-bit byte count, then JSON in UTF-8.
import { endianness } from "node:os";
import type { Readable } from "node:stream";

/** A browser drops a host that sends more. */
export const MAX_FRAME_BYTES = 1024 * 1024;

const HEADER_BYTES = 4;
const IS_LITTLE = endianness() === "LE";

export function toFrame(message: unknown): Buffer {
  const body = Buffer.from(JSON.stringify(message));
  const header = Buffer.alloc(HEADER_BYTES);
  header[IS_LITTLE ? "writeUInt32LE" : "writeUInt32BE"](body.length);
  return Buffer.concat([header, body]);
}

/** Ends when the stream does, fails, or carries anything but frames. */
export async function* readFrames(stream: Readable): AsyncGenerator<unknown, void> {
  let unread: Buffer = Buffer.alloc(0);
  try {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      unread = Buffer.concat([unread, chunk]);
      while (unread.length >= HEADER_BYTES) {
        const size = IS_LITTLE ? unread.readUInt32LE() : unread.readUInt32BE();
        if (size > MAX_FRAME_BYTES) return;
        if (unread.length < HEADER_BYTES + size) break;
        const text = unread.toString("utf8", HEADER_BYTES, HEADER_BYTES + size);
        unread = unread.subarray(HEADER_BYTES + size);
        yield JSON.parse(text);
      }
    }
  } catch {
    // To whoever listens, a broken line is a closed one.
  }
}
